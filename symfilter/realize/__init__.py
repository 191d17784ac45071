"""From the low-pass prototype to hardware."""
