"""Running the product and the hosts, and measuring what they play."""
