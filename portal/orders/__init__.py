"""What money buys: pricing an order, placing it, and delivering it once it is paid."""
