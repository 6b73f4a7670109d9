"""What a ship is: frozen data, and interpolation in her tables."""
