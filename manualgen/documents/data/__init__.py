"""The ship's own data: particulars, tanks, hydrostatics and cross curves."""
