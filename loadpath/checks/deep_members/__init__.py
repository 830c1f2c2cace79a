"""What transfer walls and pile caps share: each is reduced to ties, struts, nodes and shear sections."""
