import io

import numpy as np
from PIL import Image

from sparflow.render.images import screen_copy


def test_pale_shading_and_white_paper_survive_among_many_colours():
    pixels = np.random.default_rng(1).integers(0, 256, (300, 200, 3), np.uint8)
    pixels[:100], pixels[100:200] = 255, 238
    content = screen_copy(Image.fromarray(pixels))
    with Image.open(io.BytesIO(content)) as image:
        assert (image.mode, image.size) == ("P", (100, 150))
        shown = np.array(image.convert("RGB"), int)
    assert (shown[0, 0] == 255).all()
    assert np.abs(shown[75, 0] - 238).max() <= 4


def test_a_picture_of_few_colours_keeps_every_pixel():
    rng = np.random.default_rng(2)
    pixels = rng.integers(0, 256, (200, 3), np.uint8)[rng.integers(0, 200, (30, 50))]
    content = screen_copy(Image.fromarray(pixels.repeat(2, axis=0).repeat(2, axis=1)))
    with Image.open(io.BytesIO(content)) as image:
        assert (np.array(image.convert("RGB")) == pixels).all()
