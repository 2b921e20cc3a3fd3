#include "plugin/history/depot.h"

#include "plugin/checkpoint/words.h"

namespace remanence::internal {

// A ticket is the rank that keeps the parcel, and the parcel's place there.
std::vector<Depot::Numbers> Depot::deposit(std::vector<Numbers> parcels) {
  const double rank = rank_of(communicator);
  for (Numbers &parcel : parcels)
    if (!parcel.empty()) {
      kept.push_back(std::move(parcel));
      parcel = {rank, static_cast<double>(kept.size() - 1)};
    }
  return parcels;
}

std::vector<Depot::Numbers> Depot::collect(const std::vector<Numbers> &claims) const {
  std::vector<Words> places(n_ranks_of(communicator)), answers(places.size());
  for (const Numbers &claim : claims)
    for (std::size_t i = 0; i < claim.size(); i += 2)
      places[static_cast<std::size_t>(claim[i])].push_back(static_cast<std::size_t>(claim[i + 1]));
  places = exchange(communicator, std::move(places));
  for (std::size_t rank = 0; rank < places.size(); ++rank)
    for (const std::size_t place : places[rank])
      put(answers[rank], kept[place]);
  answers = exchange(communicator, std::move(answers));

  std::vector<WordReader> readers(answers.begin(), answers.end());
  std::vector<Numbers> joined(claims.size());
  Numbers parcel;
  for (std::size_t c = 0; c < claims.size(); ++c)
    for (std::size_t i = 0; i < claims[c].size(); i += 2) {
      readers[static_cast<std::size_t>(claims[c][i])].get(parcel);
      joined[c].insert(joined[c].end(), parcel.begin(), parcel.end());
    }
  return joined;
}

} // namespace remanence::internal
