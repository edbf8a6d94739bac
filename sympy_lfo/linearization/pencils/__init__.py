"""Companion pencils, and the constructions that join them."""
