#!/usr/bin/env python3
"""Seconds that a fit alone takes on two cores, with its features ready in memory.

Usage: fit_trees.py BARS.csv forest|boosting WIDTH TREES
It takes as many features as signalbox has, and the nine tenths of the rows that `train` fits.
"""
import sys
import time

import numpy as np
import pandas as pd
from lightgbm import LGBMClassifier
from sklearn.ensemble import RandomForestClassifier

from score_market import next_high, scale_free_features

MODELS = {
    "forest": RandomForestClassifier(max_depth=5, n_jobs=2),
    "boosting": LGBMClassifier(num_leaves=63, max_depth=12, colsample_bytree=0.8, n_jobs=2, verbose=-1),
}

if __name__ == "__main__":
    bars = pd.read_csv(sys.argv[1])
    rows = slice(len(bars) * 9 // 10)
    x = scale_free_features(bars).iloc[rows, -int(sys.argv[3]):].to_numpy(np.float32)
    y = next_high(bars).to_numpy()[rows]
    started = time.perf_counter()
    MODELS[sys.argv[2]].set_params(n_estimators=int(sys.argv[4])).fit(x, y)
    print(time.perf_counter() - started)
