"""What the kinds `pile` and `pile_wall` share: shafts, embedded profiles, and which piles make a wall."""
