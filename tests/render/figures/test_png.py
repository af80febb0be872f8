import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from sparflow.render.figures.png import save_png


def test_pillow_reads_back_every_pixel(tmp_path):
    pixels = np.random.default_rng(1).integers(0, 256, (75, 150, 3), np.uint8)
    figure = Figure((0.5, 0.25), 300)
    figure.figimage(pixels)
    save_png(figure, tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        image.verify()
    with Image.open(tmp_path / "a.png") as image:
        np.testing.assert_array_equal(image, pixels)
