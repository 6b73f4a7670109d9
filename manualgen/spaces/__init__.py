"""What a hold or a tank holds, at any filling."""
