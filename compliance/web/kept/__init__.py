"""What the server keeps for a while: in the register, but outside its trail."""
