"""The frozen records that the stages exchange. Units are N, mm and MPa; compression is positive."""
