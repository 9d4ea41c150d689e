"""What antennas radiate."""
