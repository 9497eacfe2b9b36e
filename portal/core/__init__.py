"""What every package needs: settings, the database, time, money, text and errors."""
