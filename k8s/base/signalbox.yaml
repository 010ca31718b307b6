# See docs/commands.md. An overlay replaces this file.
partitions: 4
market:
  # edge trades only while its own record shows a gain above costs, and otherwise waits. See docs/strategies.md.
  strategy: edge
  # Adding or changing this makes a running service learn again from its log. See docs/upgrades.md.
  forecastBars: 15
  # When alerts should expect bars. The shipped feeds, of the simulator and of Binance, never close. See docs/runbook.md.
  symbolHours: { SIM-A: always, SIM-B: always, SIM-C: always, BTCUSDT: always, ETHUSDT: always }
  # The hours of other symbols are learned, unless you give them.
  # hours: Mon-Fri 09:30-16:00 America/New_York
  # What the dashboard's candles, trades and equity need. See docs/dashboards.md.
  include: [open, high, low, volume, account]
rail:
  # Forecasts move while a train is silent. Adding or changing this affects learning. See docs/upgrades.md.
  refreshSeconds: 60
  # Destinations, stations and the operator's estimates, for the dashboard.
  include: [all]
