"""Read published tables and formulas, infer their conventions, and judge them."""
