#include "solver/linear/exchange.h"

namespace remanence::internal {
namespace {

std::vector<Exchange::Link> links_of(Exchange::Positions positions) {
  std::vector<Exchange::Link> links;
  for (std::size_t rank = 0; rank < positions.size(); ++rank)
    if (const std::size_t size = positions[rank].size(); size > 0)
      links.push_back(
          {static_cast<int>(rank), std::move(positions[rank]), std::vector<double>(size)});
  return links;
}

} // namespace

Exchange::Exchange(MPI_Comm communicator, Positions sent, Positions received)
    : outgoing(links_of(std::move(sent))), incoming(links_of(std::move(received))),
      communicator(communicator) {}

void Exchange::fill_buffers(const double *const array) const {
  constexpr int tag = 20'001; // clear of deal.II's
  std::vector<MPI_Request> requests;
  const auto start = [&](const auto &call, const Link &link) {
    call(link.buffer.data(), static_cast<int>(link.buffer.size()), MPI_DOUBLE, link.rank, tag,
         communicator, &requests.emplace_back());
  };
  for (const Link &link : incoming)
    start(MPI_Irecv, link);
  for (const Link &link : outgoing) {
    for (std::size_t i = 0; i < link.buffer.size(); ++i)
      link.buffer[i] = array[link.positions[i]];
    start(MPI_Isend, link);
  }
  if (!requests.empty())
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void Exchange::copy(double *const array) const {
  fill_buffers(array);
  for (const Link &link : incoming)
    for (std::size_t i = 0; i < link.buffer.size(); ++i)
      array[link.positions[i]] = link.buffer[i];
}

void Exchange::add(double *const array) const {
  fill_buffers(array);
  for (const Link &link : incoming)
    for (std::size_t i = 0; i < link.buffer.size(); ++i)
      array[link.positions[i]] += link.buffer[i];
}

} // namespace remanence::internal
