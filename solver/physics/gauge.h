#pragma once

namespace remanence::internal {

/// The constant part of the potential, about which boundaries and circuits must agree.
struct Gauge {
  bool is_floating = false; ///< no boundary sets it, so one node does
  bool is_unknown = false;  ///< in this step, so that this node's row is an equation after all
};

} // namespace remanence::internal
