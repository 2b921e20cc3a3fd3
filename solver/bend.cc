#include "solver/bend.h"

namespace remanence::internal {

void Bend::add_to(DofVector &guess, const double duration) const {
  guess.add(weight * duration * (duration + last_duration), difference);
}

void Bend::commit(const DofVector &last, const DofVector &trend, const DofVector &x,
                  const double duration) {
  DofVector next = x;
  next -= last;
  next.sadd(1 / duration, -1, trend);
  next /= duration + std::exchange(last_duration, duration);
  clear_tied_entries(next);
  // The share of the last difference that would have come closest to this one.
  const double square = difference * difference;
  weight = square > 0 ? std::clamp(next * difference / square, 0.0, 1.0) : 0;
  difference.swap(next);
}

void Bend::clear_tied_entries(DofVector &vector) const {
  for (unsigned int dof = 0; dof < vector.locally_owned_size(); ++dof)
    if (constraints.is_tied(dof))
      vector.local_element(dof) = 0;
}

void Bend::save(CheckpointNotes &notes) const {
  notes.numbers["bend"] = {last_duration, weight};
}

void Bend::restore(const CheckpointNotes &notes) {
  if (!is_in(notes))
    return;
  last_duration = notes.numbers.at("bend").at(0);
  weight = notes.numbers.at("bend").at(1);
  clear_tied_entries(difference);
}

bool Bend::is_in(const CheckpointNotes &notes) {
  return notes.numbers.count("bend") != 0;
}

} // namespace remanence::internal
