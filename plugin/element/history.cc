// Moving histories: between ranks, to and from a stream, and onto a new mesh.
#include "base/archive.h"
#include "base/fail.h"
#include "base/geometry/spatial_index.h"
#include "plugin/element/state.h"

#include <istream>
#include <ostream>

namespace asperity {
namespace {

constexpr std::string_view kind = "interface history";
constexpr int version = 1;

/// A stored point within this share of a face's size of one of the element's is that point.
constexpr double same_point = 1e-6;

/// Up to `count` bytes. They arrive in pieces, so that a false count allocates nothing.
std::string read_bytes(std::istream &in, std::uint64_t count) {
  std::string bytes;
  std::string piece(std::min<std::uint64_t>(count, 1 << 16), '\0');
  while (bytes.size() < count && in) {
    in.read(piece.data(), std::streamsize(std::min(piece.size(), count - bytes.size())));
    bytes.append(piece, 0, in.gcount());
  }
  return bytes;
}

void put_history(ByteWriter &out, const PointHistory &history) {
  out.put(history.jump);
  out.put(history.traction);
  out.put(
      std::array{history.time, history.sliding_distance, history.dissipation, history.worn_depth});
  out.put_list(history.values);
  out.put<std::uint64_t>(history.losses.size());
  for (const bem::HeightLoss &lost : history.losses) {
    out.put(lost.cell);
    out.put(lost.loss);
  }
}

/// The shared surface is not stored: it comes from the law.
PointHistory get_history(ByteReader &in) {
  PointHistory history;
  history.jump = in.get<Vector3>();
  history.traction = in.get<Vector3>();
  for (double *value :
       {&history.time, &history.sliding_distance, &history.dissipation, &history.worn_depth})
    *value = in.get<double>();
  history.values = in.get_list<double>();
  for (auto count = in.get<std::uint64_t>(); count > 0; --count)
    history.losses.push_back({in.get<std::uint32_t>(), in.get<double>()});
  return history;
}

} // namespace

std::vector<PointHistory> detail::InterfaceState::gather_histories() const {
  ByteWriter out;
  for (std::size_t k = ranks.rank; k < points.size(); k += ranks.size)
    put_history(out, points[k].history);
  std::vector<PointHistory> histories(points.size());
  const std::vector<std::string> by_rank = ranks.gather(out.bytes);
  for (std::size_t rank = 0; rank < by_rank.size(); ++rank) {
    ByteReader in(by_rank[rank], "histories");
    for (std::size_t k = rank; k < points.size(); k += ranks.size)
      histories[k] = get_history(in);
  }
  return histories;
}

void detail::InterfaceState::adopt(std::vector<PointHistory> histories) {
  for (std::size_t k = 0; k < points.size(); ++k) {
    Point &point = points[k];
    PointHistory &history = histories[k];
    results[k] = {history.jump, history.traction};
    results[k].dissipation = history.dissipation;
    results[k].worn_depth = history.worn_depth;
    point.jump = history.jump;
    point.context.time = history.time;
    if (settings.sliding_distance)
      point.context.sliding_distance =
          settings.sliding_distance(geometry[k].position, history.time);
    point.stale = true;
    point.trial.reset();
    point.cache.reset();
    history.surface = point.history.surface;
    if (evaluates(k))
      point.history = std::move(history);
  }
  committed = results;
}

void detail::InterfaceState::adopt_nearest(const InterfaceState &old) {
  std::vector<Vector3> positions;
  positions.reserve(old.geometry.size());
  for (const IntegrationPoint &point : old.geometry)
    positions.push_back(point.position);
  const SpatialIndex index(positions);
  const std::vector<PointHistory> before = old.gather_histories();
  std::vector<PointHistory> after;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const std::size_t from = index.nearest(geometry[k].position, 1).at(0);
    after.push_back(before[from]);
    if (old.points[from].law != points[k].law) { // its own heights and values are another law's
      after.back().losses.clear();
      after.back().values = points[k].history.values;
    }
    if (settings.sliding_distance)
      after.back().sliding_distance =
          settings.sliding_distance(geometry[k].position, after.back().time);
  }
  adopt(std::move(after));
  warnings = old.warnings;
}

PointHistory Interface::history(std::size_t point) const {
  ByteWriter out;
  const PointHistory &local = state->points.at(point).history;
  if (state->evaluates(point))
    put_history(out, local);
  const std::string bytes = state->ranks.gather(out.bytes)[point % state->ranks.size];
  ByteReader in(bytes, "history");
  PointHistory history = get_history(in);
  history.surface = local.surface;
  return history;
}

void Interface::save(std::ostream &out) const {
  ByteWriter content;
  content.put<std::uint64_t>(points().size());
  const bool has_all = state->ranks.size == 1;
  const std::vector<PointHistory> gathered =
      has_all ? std::vector<PointHistory>() : state->gather_histories();
  for (std::size_t k = 0; k < points().size(); ++k) {
    content.put(points()[k].position);
    put_history(content, has_all ? state->points[k].history : gathered[k]);
  }
  const std::string sealed = seal(kind, version, content.bytes);
  ByteWriter length;
  length.put<std::uint64_t>(sealed.size());
  out << length.bytes << sealed;
}

void Interface::load(std::istream &in) {
  const std::string source = "The saved history";
  std::vector<PointHistory> histories;
  state->ranks.together([&] {
    const std::string length = read_bytes(in, sizeof(std::uint64_t));
    const std::string bytes = read_bytes(in, ByteReader(length, source).get<std::uint64_t>());
    ByteReader content(unseal(kind, version, bytes, source), source);
    const auto count = content.get<std::uint64_t>();
    for (const IntegrationPoint &point : points()) {
      if (count != points().size() ||
          norm(content.get<Vector3>() - point.position) > same_point * point.face_size)
        fail("{} has {} points, and they are not this element's {}. Load it into an element on the "
             "mesh that it was saved from.",
             source, count, points().size());
      histories.push_back(get_history(content));
    }
  });
  state->adopt(std::move(histories));
}

} // namespace asperity
