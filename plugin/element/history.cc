// Moving histories: between ranks, and to and from a stream.
#include "base/archive.h"
#include "base/fail.h"
#include "base/parallel.h"
#include "plugin/element/state.h"

#include <algorithm>
#include <istream>
#include <ostream>

namespace asperity {
namespace {

constexpr std::string_view kind = "interface history";

/// Version 2 is version 1 with each point's frame. Version 3 starts with a Layout. The points of
/// the first two were placed as former_points does it.
constexpr int version = 3;

enum class Layout : std::uint8_t {
  plain,
  with_frames,
  /// The faces' shifts come first, and each point has its frame and its slip at the pairing.
  following
};

constexpr std::size_t points_per_task = 16;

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

struct SavedPoints {
  int version = 0;
  Layout layout = Layout::plain;
  std::vector<Vector3> shifts, positions, slips;
  std::vector<Matrix3> frames;
  std::vector<PointHistory> histories;
};

const std::string source = "The saved history";

SavedPoints read_saved(std::istream &in) {
  const std::string length = read_bytes(in, sizeof(std::uint64_t));
  const std::string bytes = read_bytes(in, ByteReader(length, source).get<std::uint64_t>());
  SavedPoints saved{std::clamp(stated_version(kind, bytes), 1, version)};
  ByteReader content(unseal(kind, saved.version, bytes, source), source);
  if (saved.version >= 3)
    saved.layout = content.get<Layout>();
  else if (saved.version == 2)
    saved.layout = Layout::with_frames;
  if (saved.layout == Layout::following)
    saved.shifts = content.get_list<Vector3>();
  for (auto count = content.get<std::uint64_t>(); count > 0; --count) {
    saved.positions.push_back(content.get<Vector3>());
    if (saved.layout != Layout::plain)
      saved.frames.push_back(content.get<Matrix3>());
    if (saved.layout == Layout::following)
      saved.slips.push_back(content.get<Vector3>());
    saved.histories.push_back(get_history(content));
  }
  return saved;
}

void put_into(detail::InterfaceState &state, SavedPoints saved) {
  const auto is_same = [](const Vector3 &position, const IntegrationPoint &point) {
    return norm(position - point.position) <= same_point * point.face_size;
  };
  if (!std::ranges::equal(saved.positions, state.geometry, is_same))
    fail("{} has {} points, and they are not this element's {}. Load it into an element on the "
         "mesh that it was saved from.",
         source, saved.positions.size(), state.geometry.size());
  if (!state.linearised) { // which has the same frames, and keeps them turned
    state.turn_frames_back();
    state.take_frames(saved.frames);
  }
  for (std::size_t k = 0; k < saved.slips.size(); ++k)
    state.followers.at(k).slip_at_pairing = saved.slips[k];
  state.adopt(std::move(saved.histories));
}

std::size_t count_face_nodes(const detail::Sides &sides) {
  std::size_t count = 0;
  for (const std::vector<detail::Face> &side : sides)
    for (const detail::Face &face : side)
      count += face.nodes.size();
  return count;
}

Layout layout_of(const detail::InterfaceState &state) {
  if (state.settings.large_deflection)
    return Layout::following;
  return state.own_frames.empty() ? Layout::plain : Layout::with_frames;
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
    point.focused_law.reset();
    history.surface = point.history.surface;
    if (evaluates(k))
      point.history = std::move(history);
  }
  awaits_law = false;
  awaits_update = false;
  displacements.clear();
  describe_history();
  committed = results;
}

/// A history holds no stiffness, area or gap, so the laws are asked for those.
void detail::InterfaceState::describe_history() {
  ranks.together([&] {
    for_chunks(points.size(), points_per_task, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        if (!evaluates(k))
          continue;
        Point &point = points[k];
        const Response response =
            point.law->evaluate(point.jump, {point.history, point.context, point.cache});
        results[k].stiffness = response.stiffness;
        results[k].area_fraction = response.area_fraction;
        results[k].mean_gap = response.mean_gap;
        results[k].slipping = response.slipping;
      }
    });
  });
  share_results();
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
  if (state->as_committed)
    fail("save() was called after pair_again(). Call commit() or revert() first.");
  ByteWriter content;
  const Layout layout = layout_of(*state);
  content.put(layout);
  if (layout == Layout::following)
    content.put_list(state->shifts);
  content.put<std::uint64_t>(points().size());
  const bool has_all = state->ranks.size == 1;
  const std::vector<PointHistory> gathered =
      has_all ? std::vector<PointHistory>() : state->gather_histories();
  for (std::size_t k = 0; k < points().size(); ++k) {
    content.put(points()[k].position);
    if (layout == Layout::with_frames)
      content.put(points()[k].frame);
    if (layout == Layout::following) {
      content.put(state->followers[k].paired_frame);
      content.put(state->followers[k].slip_at_pairing);
    }
    put_history(content, has_all ? state->points[k].history : gathered[k]);
  }
  const std::string sealed = seal(kind, version, content.bytes);
  ByteWriter length;
  length.put<std::uint64_t>(sealed.size());
  out << length.bytes << sealed;
}

void Interface::load(std::istream &in) {
  SavedPoints saved;
  state->ranks.together([&] { saved = read_saved(in); });
  ++revisions;
  if (!saved.shifts.empty() && saved.shifts.size() != count_face_nodes(*state->sides))
    fail("{} is of other faces than this element's. Load it into an element on the mesh that it "
         "was saved from.",
         source);
  if (saved.shifts != state->shifts || (saved.layout == Layout::following && !follows_faces()))
    replace_state(state->paired_under(saved.shifts));
  if (saved.version == version || state->settings.former_points)
    return put_into(*state, std::move(saved));
  const std::unique_ptr<detail::InterfaceState> former = state->with_former_points();
  put_into(*former, std::move(saved));
  state->take_frames({});
  state->adopt_nearest(*former, detail::Kept::means);
}

} // namespace asperity
