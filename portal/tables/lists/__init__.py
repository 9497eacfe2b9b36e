"""Finding the people in a list that someone uploads or pastes. Read `people` first."""
