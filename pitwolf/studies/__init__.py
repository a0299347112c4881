"""Reading a study file, seeing it through, and writing up what it found."""
