import base64
import io

import numpy as np
from PIL import Image

from sparflow.render.images import embedded_image


def test_pale_shading_and_white_paper_survive_among_many_colours(tmp_path):
    pixels = np.random.default_rng(1).integers(0, 256, (300, 200, 3), np.uint8)
    pixels[:100], pixels[100:200] = 255, 238
    Image.fromarray(pixels).save(tmp_path / "a.png")
    content = base64.b64decode(embedded_image(tmp_path / "a.png").partition(",")[2])
    with Image.open(io.BytesIO(content)) as image:
        assert (image.mode, image.size) == ("P", (100, 150))
        shown = np.array(image.convert("RGB"), int)
    assert (shown[0, 0] == 255).all()
    assert np.abs(shown[75, 0] - 238).max() <= 4


def test_a_picture_of_few_colours_keeps_every_pixel(tmp_path):
    rng = np.random.default_rng(2)
    pixels = rng.integers(0, 256, (200, 3), np.uint8)[rng.integers(0, 200, (30, 50))]
    Image.fromarray(pixels.repeat(2, axis=0).repeat(2, axis=1)).save(tmp_path / "a.png")
    content = base64.b64decode(embedded_image(tmp_path / "a.png").partition(",")[2])
    with Image.open(io.BytesIO(content)) as image:
        assert (np.array(image.convert("RGB")) == pixels).all()
