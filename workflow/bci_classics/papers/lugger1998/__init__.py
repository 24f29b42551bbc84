"""Principal components chosen by their variance, or by their angle to the discriminant."""
