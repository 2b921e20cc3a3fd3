"""From a steel's data sheet to a map of its loss: python3 loss_map.py [PICTURE]"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LogNorm

import remanence

DATA = Path(__file__).resolve().parents[1] / "iron_loss"

fit = remanence.fit(DATA / "curve.csv", DATA / "loss.csv", law="stop",
                    set={"thickness": "0.35 mm", "resistivity": 50e-8, "density": 7650})
print(f"RMS error in loss: {100 * fit.figures['loss_rms_error']:.2f} %")

peaks, frequencies = np.linspace(0.1, 1.7, 17), np.geomspace(50, 1000, 8)
loss = [[remanence.loop(fit.law, peak_b=B, frequency=f).figures["loss_W_per_kg"] for B in peaks]
        for f in frequencies]

figure, axes = plt.subplots(figsize=(6.4, 4.2), layout="constrained")
colours = axes.pcolormesh(peaks, frequencies, loss, norm=LogNorm(), shading="gouraud")
lines = axes.contour(peaks, frequencies, loss, [0.1, 0.3, 1, 3, 10, 30, 100], colors="white")
axes.clabel(lines, fmt="%g")
axes.scatter(*zip(*((entry["B_T"], entry["frequency_Hz"]) for entry in fit.figures["losses"])),
             s=12, color="black", clip_on=False, zorder=3)
axes.set(xlabel="Peak B (T)", ylabel="Frequency (Hz)", yscale="log",
         title="The fitted law's loss; dots are the data sheet's entries")
axes.set_yticks([50, 100, 200, 400, 1000], labels=["50", "100", "200", "400", "1000"])
figure.colorbar(colours, label="Loss (W/kg)")
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "loss_map.png")
