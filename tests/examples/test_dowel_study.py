from dataclasses import replace

from pytest import approx

from examples.dowel_study import column_strip_moment, connection, plot, study


def test_the_study_meets_the_published_tables(tmp_path):
    moments = [column_strip_moment(span, 400, 710) / 1e6 for span in (6000, 8000, 10_000)]
    assert moments == approx([341.74, 1013.69, 2226.68], rel=1e-3)
    shares = study()
    assert shares[300, 8000, 400] == approx(41.97, abs=0.02)
    assert (300, 10_000, 200) not in shares
    # The tables keep the weight of a 400 mm slab for every thickness.
    assert replace(connection(500, 6000, 300), M_2d=438.8e6).share == approx(0.3395, abs=1e-4)
    plot(shares, tmp_path / "study.png")
    assert (tmp_path / "study.png").read_bytes().startswith(b"\x89PNG")
