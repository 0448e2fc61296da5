#include "solver/conduction.h"

#include "base/fail.h"

namespace asperity::driver {

Conductor::Conductor(const Model &model, Flow flow)
    : level(model.mesh.nodes.size()), model(model), flow(flow),
      prescriptions(
          model, 1,
          [flow](const Boundary &b, int) -> const Expression & { return b.level.at(flow); },
          [flow](int) { return flow == heat ? "Temperature" : "Potential"; }) {
  const std::vector<bool> isolated = find_isolated(true, model.input.end_time);
  for (std::size_t piece = 0; piece < isolated.size(); ++piece)
    if (isolated[piece])
      fail("{}: {} has no path to a known {}. Give it, or a body that it touches, a boundary with "
           "{}.",
           model.input.file.string(), model.describe_piece(piece),
           flow == heat ? "temperature" : "potential",
           flow == heat ? "a Temperature or convection" : "a Potential");
  for (const Element &cell : model.mesh.cells)
    for (const Node node : cell.nodes)
      level[node] = flow == heat ? model.body(cell).reference_temperature : 0;
  Values trial = level;
  prescriptions.impose(model.input.end_time, trial);
}

LinearSystem &Conductor::system() {
  if (linear)
    return *linear;
  LinearSystem::Settings settings = model.linear_settings(1);
  for (const Joint &joint : model.joints)
    for (const IntegrationPoint &point : joint.interface().points())
      settings.cliques.push_back(model.nodes_of(point));
  linear = std::make_unique<LinearSystem>(model.mesh, model.ranks, model.discretisation->owned,
                                          settings);
  ElementValues values(model, *model.mesh.cells[0].basis);
  for (const Element &cell : model.mesh.cells) {
    if (!model.touches(cell))
      continue;
    const std::size_t n = cell.nodes.size();
    std::vector<double> dense(n * n);
    for (const auto &point : values.on(cell))
      for (std::size_t k = 0; k < n * n; ++k)
        dense[k] += point.weight * model.body(cell).conductivity.at(flow) *
                    dot(point.gradients[k / n], point.gradients[k % n]);
    linear->add(cell.nodes, dense);
  }
  linear->keep_as_bulk();
  return *linear;
}

std::vector<double> Conductor::conductance(const Joint &joint) const {
  std::map<std::array<int, 2>, std::vector<double>> by_bodies;
  std::vector<double> found;
  for (const auto &pair : joint.bodies) {
    auto &all = by_bodies[pair];
    if (all.empty()) {
      Conduction conduction = joint.conduction.at(flow);
      conduction.conductivity = 1 / (1 / model.input.bodies[pair[0]].conductivity.at(flow) +
                                     1 / model.input.bodies[pair[1]].conductivity.at(flow));
      try {
        all = joint.interface().conductance(conduction);
      } catch (const InputError &error) {
        fail("{}: {}: {}", joint.section->start, joint.section->title(), error.what());
      }
    }
    found.push_back(all[found.size()]);
  }
  return found;
}

double Conductor::jump(const IntegrationPoint &point) const {
  double sum = 0;
  for (const auto &term : point.row)
    sum += term.coefficient * (level[model.node_of(term)] - level[model.node_of(point.row[0])]);
  return sum;
}

/// For each set of pieces that is cut off from every known level, one of them is marked.
std::vector<bool> Conductor::find_isolated(bool joints_closed, double time) const {
  const std::size_t ground = model.piece_count;
  Partition joined(ground + 1);
  for (std::size_t node = 0; node < level.size(); ++node)
    if (prescriptions.fixed[node])
      joined.join(model.pieces[node], ground);
  for (std::size_t b = 0; b < model.boundary_groups.size() && flow == heat; ++b)
    if (const Boundary &boundary = model.input.boundaries[b]; boundary.convection)
      integrate(model, *model.boundary_groups[b], [&](const Element &element, const auto &point) {
        const double coefficient = boundary.convection(point.position, time);
        if (coefficient < 0)
          boundary.section->reject("Convection coefficient",
                                   "It cannot be negative. Give 0 or more.");
        if (coefficient * point.weight > 0)
          joined.join(model.pieces[element.nodes[0]], ground);
      });
  for (const Joint &joint : model.joints) {
    const auto &points = joint.interface().points();
    const auto conducting = joints_closed ? Values(points.size(), 1) : conductance(joint);
    for (std::size_t k = 0; k < points.size(); ++k)
      if (conducting[k] > 0)
        joined.join(model.pieces[model.node_of(points[k].row.front())],
                    model.pieces[model.node_of(points[k].row.back())]);
  }
  std::vector<bool> isolated(ground);
  for (std::size_t piece = 0; piece < ground; ++piece)
    isolated[piece] = joined.root(piece) == piece && piece != joined.root(ground);
  return isolated;
}

/// The net flow out of each node, with the matrix of its derivatives left in the system.
Values Conductor::imbalance(double time, const std::vector<std::vector<double>> &conductances) {
  Values out(level.size());
  double sensitivity = model.ranks.sum(system().add_bulk_product(level, out));
  model.ranks.sum(out);
  system().reset();
  auto conducting = conductances.begin();
  for (const Joint &joint : model.joints) {
    auto h = (conducting++)->begin();
    for (const IntegrationPoint &point : joint.interface().points()) {
      const double factor = point.weight * *h++, passing = factor * jump(point);
      std::vector<double> coefficients;
      for (const auto &term : point.row)
        out[model.node_of(term)] += coefficients.emplace_back(term.coefficient) * passing;
      system().add_outer(model.nodes_of(point), coefficients, factor);
      sensitivity += std::pow(factor * level[model.node_of(point.row[0])], 2);
    }
  }
  flows.assign(model.boundary_groups.size(), 0);
  for (std::size_t b = 0; b < flows.size() && flow == heat; ++b)
    if (const Boundary &boundary = model.input.boundaries[b];
        boundary.convection || boundary.heat_flux)
      integrate(model, *model.boundary_groups[b], [&](const Element &element, const auto &point) {
        const double film = point.weight * boundary.convection(point.position, time);
        double here = 0;
        for (std::size_t a = 0; a < element.nodes.size(); ++a)
          here += point.values[a] * level[element.nodes[a]];
        const double entering = point.weight * boundary.heat_flux(point.position, time) +
                                film * (boundary.ambient(point.position, time) - here);
        for (std::size_t a = 0; a < element.nodes.size(); ++a)
          out[element.nodes[a]] -= point.values[a] * entering;
        flows[b] += entering;
        system().add_outer(element.nodes, point.values, film);
        sensitivity += std::pow(film * here, 2);
      });
  round_off = 1e-15 * std::sqrt(sensitivity);
  return out;
}

void Conductor::solve(double time) {
  std::vector<std::vector<double>> conductances;
  for (const Joint &joint : model.joints)
    conductances.push_back(conductance(joint));
  // A body that an open joint cuts off keeps its level at one node.
  std::vector<bool> fixed = prescriptions.fixed, isolated = find_isolated(false, time);
  std::vector<Node> pins;
  for (const Element &cell : model.mesh.cells)
    if (const std::size_t piece = model.pieces[cell.nodes[0]]; isolated[piece]) {
      fixed[pins.emplace_back(cell.nodes[0])] = true;
      isolated[piece] = false;
    }
  prescriptions.impose(time, level);
  for (int pass = 0; pass < 10; ++pass) {
    Values out = imbalance(time, conductances);
    double free = 0, passing = 0;
    for (std::size_t k = 0; k < out.size(); ++k)
      free += fixed[k] ? 0 : out[k] * out[k];
    const std::vector<Vector3> reactions = prescriptions.attribute(out);
    for (std::size_t b = 0; b < flows.size(); ++b)
      passing += std::abs(flows[b] += reactions[b][0]);
    const double allowed =
        std::max(0.1 * model.input.tolerance * passing / std::sqrt(double(out.size())), round_off);
    if (std::sqrt(free) <= allowed) {
      for (const Node pin : pins)
        if (std::abs(out[pin]) > 1e-6 * passing + 1e3 * round_off)
          throw ConvergenceError(
              fmt::format("{} takes in heat, but its joints are open, so it has no path to a known "
                          "temperature. Close the joint first, or give it a Gas conductivity.",
                          model.describe_piece(model.pieces[pin])));
      return;
    }
    Values change(out.size());
    system().solve(out, fixed, 0.1 * allowed, change);
    for (std::size_t k = 0; k < level.size(); ++k)
      level[k] -= change[k];
  }
  throw ConvergenceError("the conduction problem cannot be solved to the tolerance. Try Linear "
                         "solver = direct.");
}

double Conductor::bulk_dissipation() const {
  Values relative = level, product(level.size());
  for (double &value : relative)
    value -= level[model.mesh.cells[0].nodes[0]];
  if (linear)
    linear->add_bulk_product(relative, product);
  return model.ranks.sum(std::inner_product(product.begin(), product.end(), relative.begin(), 0.0));
}

} // namespace asperity::driver
