from samples.apartment_block import write_samples


def test_the_committed_samples_are_what_the_script_writes(samples, tmp_path):
    for written in write_samples(tmp_path):
        is_current = written.read_bytes() == (samples / written.name).read_bytes()
        assert is_current, f"{written.name} is stale: run python -m samples.apartment_block"
