// The command line of asperity-bem.
#include "base/fail.h"
#include "base/program.h"
#include "base/text.h"
#include "commands.h"
#include "options.h"

#include <asperity/version.h>

#include <tbb/global_control.h>

namespace asperity::cli {
namespace {

constexpr const char *examples = R"(Examples:
  asperity-bem generate --resolution 7 --hurst 0.7 --size 1000 --max-height 50 --output s.xyz
  asperity-bem generate --points 512 --size 500 --ra 0.8 --longest 100 --output s.xyz
  asperity-bem inspect scan.x3p --unit um --picture scan.svg
  asperity-bem solve s.xyz --modulus 1.1e5 --closure 5,10,15
  asperity-bem solve a.vk4 b.vk4 c.vk4 --unit um --against same --modulus 1.1e5 --pressure 10
  asperity-bem curve scan.x3p --unit mm --modulus 1.1e5 --hardness 2000 --to-pressure 100 \
      --format calculix --output joint.inp

Exit status: 0 done, 2 bad input, 3 not converged, 1 anything else.)";

constexpr std::size_t most_loads = 1000000;

void require_svg(const std::string &option, const std::string &path) {
  if (!fold(path).ends_with(".svg"))
    fail("{} is {}, but the picture is SVG. End its name in .svg.", option, quote(path));
}

void add_size(const Options &add, bem::ScanOptions &scan, const std::string &help) {
  add.choice("--unit", scan.unit, {{"m", "m"}, {"mm", "mm"}, {"um", "um"}, {"nm", "nm"}},
             "The unit of every length typed and printed");
  add.text("--size", "X[,Y]", help, [&](const std::string &typed) {
    const auto size = numbers("--size", typed, 1, 2);
    for (const double side : size)
      require_positive(side, "--size");
    scan.size_x = size[0];
    scan.size_y = size.size() > 1 ? size[1] : 0;
  });
}

void add_file_options(const Options &add, bem::ScanOptions &scan) {
  add.text("--file-unit", "U[,U]", "The unit of a file that states none: lateral, height",
           [&](const std::string &typed) {
             const auto units = split(typed, ",");
             if (units.size() > 2 || !bem::metres(units.front()) || !bem::metres(units.back()))
               fail("--file-unit is {}. Give one or two of m, mm, um and nm.", quote(typed));
             scan.lateral_unit = units.front();
             scan.height_unit = units.back();
           });
  add.choice("--decimal", scan.decimal,
             {{"auto", bem::Decimal::automatic},
              {"point", bem::Decimal::point},
              {"comma", bem::Decimal::comma}},
             "A text file's decimal mark");
  add.count("--channel", scan.channel, 0, "The channel of a file that has several");
  add.choice("--level", scan.level,
             {{"auto", bem::Level::automatic},
              {"none", bem::Level::none},
              {"plane", bem::Level::plane},
              {"quadric", bem::Level::quadric}},
             "Form removal (a plane, or a quadric where the form is curved)");
}

void add_scan(const Options &add, Arguments &arguments) {
  bem::ScanOptions &scan = arguments.scan_options;
  add_size(add, scan, "The window's size, for a file that states none");
  add_file_options(add, scan);
  add.choice("--layout", scan.layout,
             {{"auto", bem::Layout::automatic},
              {"matrix", bem::Layout::matrix},
              {"xyz", bem::Layout::xyz}},
             "How a text file is laid out");
  add.text("--outliers", "N|none",
           "Replace points N deviations from their neighbours' median (8, sparing true summits)",
           [&](const std::string &typed) {
             if (fold(typed) != "auto")
               scan.outlier_threshold = positive_or_none("--outliers", typed).value_or(0);
           });
  add.command.add_flag("--fill,!--no-fill", scan.fill,
                       "Interpolate missing points (the default), or leave them as holes");
  add.text("--against", "SCAN|same|smooth",
           "The other face: its scan, a like finish, or a smooth flat (smooth)",
           [&](const std::string &typed) {
             scan.against_same = fold(typed) == "same";
             if (!scan.against_same && fold(typed) != "smooth")
               scan.against = typed;
           });
  add.choice(
      "--mirror", scan.mirror,
      {{"x", bem::Mirror::x},
       {"y", bem::Mirror::y},
       {"both", bem::Mirror::both},
       {"none", bem::Mirror::none}},
      "How the other scan is mirrored (x, and y too if the files' rows run in opposite order)");
  add.text("--crop", "IX,IY,NX,NY|none",
           "Keep NX x NY cells from (IX, IY) (all but large unmeasured regions)",
           [&](const std::string &typed) {
             scan.crops_unmeasured = fold(typed) == "auto";
             if (fold(typed) == "auto" || fold(typed) == "none")
               return;
             const auto box = numbers("--crop", typed, 4, 4);
             scan.crop = {whole("--crop", box[0], 0), whole("--crop", box[1], 0),
                          whole("--crop", box[2], 2), whole("--crop", box[3], 2)};
           });
  add.command.add_flag("--json", arguments.json, "Print JSON, at full precision");
}

void add_solver(const Options &add, Arguments &arguments) {
  bem::SolverSettings &solver = arguments.solver;
  add.command.add_option("SCAN", arguments.scans, "The height map; several of one face are pooled")
      ->required();
  add_scan(add, arguments);
  add.positive("--modulus", solver.modulus, "The composite modulus")->required();
  add.text("--hardness", "NUMBER|none", "The cap on micro pressure; a metal needs it (none)",
           [&](const std::string &typed) {
             solver.hardness = positive_or_none("--hardness", typed).value_or(HUGE_VAL);
           });
  add.count("--windows", arguments.windows, 1, "Also solve N x N sub-windows; report the spread");
  add.choice("--kernel", solver.kernel,
             {{"love", bem::Kernel::love}, {"arcsine", bem::Kernel::arcsine}},
             "The influence of a cell on a punch (love)");
  const auto edges = std::make_shared<bem::Kernel>(bem::Kernel::automatic);
  add.choice("--edges", *edges,
             {{"auto", bem::Kernel::automatic},
              {"punch", bem::Kernel::love},
              {"periodic", bem::Kernel::periodic},
              {"mirrored", bem::Kernel::mirrored}},
             "What lies beyond the window (mirrored; periodic for a surface of generate --points; "
             "punch with --kernel or --correction)");
  add.command.callback([edges, &solver, &command = add.command] {
    const bool is_left_open = *edges == bem::Kernel::automatic;
    const bool speaks_of_a_punch = command.count("--kernel") + command.count("--correction") > 0;
    const bool is_a_punch = is_left_open ? speaks_of_a_punch : is_punch(*edges);
    if (!is_a_punch && solver.kernel == bem::Kernel::arcsine)
      fail("--kernel arcsine is that of a flat punch. Leave it out, or use --edges punch.");
    if (solver.kernel != bem::Kernel::arcsine)
      solver.kernel = is_a_punch ? bem::Kernel::love : *edges;
  });
  add.choice("--correction", solver.correction,
             {{"exact", bem::Correction::exact}, {"fixed-point", bem::Correction::fixed_point}},
             "How the half-space's own sinking is removed");
  add.choice("--solver", solver.algorithm,
             {{"auto", bem::Algorithm::automatic}, {"nnls", bem::Algorithm::nnls}},
             "The contact algorithm");
  add.positive("--tolerance", solver.tolerance, "Relative tolerance (1e-8)");
  add.command.add_option("--maps", arguments.maps,
                         "Write micro pressure, gap and height at the last load to this .vti file");
  add.command.add_flag("--flow", arguments.flow,
                       "Also solve the flow through the gap: its transmissivity along x and y");
  add.text("--channels", "FILE.svg", "Draw that flow and its narrowest place, at the last load",
           [&](const std::string &path) {
             arguments.channels = path;
             require_svg("--channels", path);
           });
}

void add_loads(CLI::App &command, Arguments &arguments, bool is_curve) {
  CLI::App &group = *command.add_option_group("Load");
  group.require_option(1);
  for (const auto &[word, control] : {std::pair{"closure", bem::Control::closure},
                                      {"approach", bem::Control::approach},
                                      {"pressure", bem::Control::pressure}}) {
    if (is_curve && control == bem::Control::approach)
      continue;
    const std::string name = fmt::format("--{}{}", is_curve ? "to-" : "", word);
    Options{group}.text(
        name, is_curve ? "V" : "V[,V...]",
        fmt::format(fmt::runtime(is_curve ? "End at this {}" : "Solve at each {}"), word),
        [&arguments, name, is_curve, kind = control](const std::string &typed) {
          arguments.control = kind;
          arguments.values = numbers(name, typed, 1, is_curve ? 1 : most_loads);
        });
  }
}

void add_generate(const Options &add, Arguments &arguments) {
  bem::MidpointSettings &midpoint = arguments.midpoint;
  bem::Finish &finish = arguments.finish;
  add_size(add, arguments.scan_options,
           "The window's size (1000; with --ra, --slope, --profile or --summits, chosen)");
  add.command.add_option("--output", arguments.output, "The x y z list to write")->required();
  auto *hurst = add.command.add_option("--hurst", midpoint.hurst, "The Hurst exponent (0.7)");
  add.text("--seed", "N", "The seed (1)", [&](const std::string &typed) {
    midpoint.seed = whole("--seed", numbers("--seed", typed, 1, 1)[0], 0);
  });
  add.positive("--lay-ratio", arguments.lay_ratio,
               "Stretch the surface and its window along x, which gives it a lay (1)");
  auto *points = add.text("--points", "NX[,NY]", "Make a spectral surface on this grid",
                          [&](const std::string &typed) {
                            const auto counts = numbers("--points", typed, 1, 2);
                            arguments.sample = {whole("--points", counts.front(), 2),
                                                whole("--points", counts.back(), 2)};
                          });
  add.count("--resolution", midpoint.resolution, 1, "Midpoint displacement with 2^N + 1 points (6)")
      ->excludes(points);
  add.positive("--max-height", midpoint.maximum_height, "Its heights run from 0 to this (50)")
      ->excludes(points);

  auto *profile =
      add.command.add_option("--profile", arguments.profile, "Take the spectrum of this line")
          ->needs(points)
          ->excludes(hurst);
  auto *summits =
      add.text("--summits", "R,N,S", "Round summits: their radius, number per area, and deviation",
               [&](const std::string &typed) {
                 const auto given = numbers("--summits", typed, 3, 3);
                 arguments.summits = {given[0], given[1], given[2]};
               });
  summits->needs(points)->excludes(hurst)->excludes(profile);
  add_file_options(add, arguments.scan_options);
  auto *sq = add.positive("--sq", finish.sq, "A spectral surface's rms height (1)");
  for (CLI::Option *option :
       {sq, add.positive("--ra", finish.ra, "Or its mean absolute height")->excludes(sq),
        add.positive("--slope,--rms-slope", finish.rms_slope, "Its rms slope"),
        add.positive("--longest", finish.longest_wavelength,
                     "Its roll-off wavelength (the size; with --ra or --slope, assumed)"),
        add.positive("--shortest", finish.shortest_wavelength,
                     "Its shortest wavelength (two cells; with --ra or --slope, assumed)")})
    option->needs(points)->excludes(profile)->excludes(summits);

  add.command.callback([&, hurst] {
    const bem::ScanOptions &size = arguments.scan_options;
    if (size.size_x > 0)
      midpoint.size = size.size_x;
    if (!arguments.sample && size.size_y > 0 && size.size_y != size.size_x)
      fail("--size is oblong, and midpoint displacement is square. Add --points NX,NY.");
    if (!arguments.sample)
      return;
    arguments.sample->size_x = size.size_x;
    arguments.sample->size_y = size.size_y;
    arguments.sample->seed = midpoint.seed;
    if (hurst->count() > 0)
      finish.hurst = midpoint.hurst;
  });
}

void refuse_to_overwrite_scans(const Arguments &arguments) {
  std::error_code absent;
  std::vector<std::string> inputs = arguments.scans;
  inputs.insert(inputs.end(), {arguments.scan_options.against, arguments.profile});
  for (const std::string &output :
       {arguments.output, arguments.maps, arguments.picture, arguments.channels})
    for (const std::string &scan : inputs)
      if (std::filesystem::equivalent(output, scan, absent))
        fail("{}: is the scan that is read, and the result would overwrite it. Name another file.",
             output);
}

int run(int argc, char **argv) {
  Arguments arguments;
  int threads = 0;
  CLI::App app("The contact law of a rough surface.", "asperity-bem");
  app.set_version_flag("--version", "asperity-bem " ASPERITY_VERSION);
  app.footer(examples)->require_subcommand(1);
  std::map<CLI::App *, void (*)(const Arguments &)> commands;
  const auto command = [&](const char *name, const char *help, void (*body)(const Arguments &)) {
    const Options add{*app.add_subcommand(name, help)};
    commands[&add.command] = body;
    add.count("--threads", threads, 1, "The number of threads (all cores)");
    return add;
  };
  add_generate(command("generate", "Write a random rough surface", generate), arguments);

  const Options inspecting = command("inspect", "Print a scan's grid and heights", inspect);
  inspecting
      .text("SCAN", "TEXT", "The height map", [&](const auto &path) { arguments.scans = {path}; })
      ->required();
  add_scan(inspecting, arguments);
  inspecting.text("--picture", "FILE.svg",
                  "Draw the map, before and after its preparation, and its spectrum",
                  [&](const auto &path) {
                    arguments.picture = path;
                    require_svg("--picture", path);
                  });

  const Options solving = command("solve", "Solve the contact at given loads, in turn", solve);
  add_solver(solving, arguments);
  add_loads(solving.command, arguments, false);

  const Options tabulating = command("curve", "Write the law with a bounded error", curve);
  add_solver(tabulating, arguments);
  add_loads(tabulating.command, arguments, true);
  tabulating.positive("--error", arguments.error, "The pressure's relative error (1e-3)");
  tabulating.choice(
      "--format", arguments.format,
      {{"csv", Format::csv}, {"abaqus", Format::abaqus}, {"calculix", Format::calculix}},
      "The output");
  tabulating.command.add_flag("--fit", arguments.fit, "Also fit a power law");
  tabulating.positive("--conductivity", arguments.conductivity,
                      "Add the conductance for this k, with 1/k = 1/k1 + 1/k2");
  tabulating.command.add_option("--cache", arguments.cache, "Keep the solves in this folder");
  tabulating.command.add_option("--output", arguments.output, "Write to this file");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &request) {
    return app.exit(request);
  }
  refuse_to_overwrite_scans(arguments);
  std::optional<tbb::global_control> limit;
  if (threads > 0)
    limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
  commands.at(app.get_subcommands().front())(arguments);
  return done;
}

} // namespace
} // namespace asperity::cli

int main(int argc, char **argv) {
  return asperity::run_program([&] { return asperity::cli::run(argc, argv); });
}
