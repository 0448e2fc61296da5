// What a run carries from one of its phases to the next, and those phases. Each has a file in this
// folder, and run.cc calls them in their order. All are collective.
#pragma once

#include "analysis/statics.h"
#include "base/vtk.h"
#include "output/output_folder.h"
#include "physics/facet_checks.h"
#include "run.h"
#include "run/model.h"

namespace asperity::driver {

struct Run {
  Run(const Request &request, const Ranks &ranks, const Streams &streams)
      : request(request), ranks(ranks), streams(streams),
        log(ranks.rank == 0 ? &streams.progress : nullptr),
        memory(ranks.size, ranks.on_this_machine()) {}

  const Request &request;
  const Ranks &ranks;
  const Streams &streams;
  Log log;
  MemoryBudget memory;
  std::shared_ptr<const deck::Deck> deck; ///< a whole one, until the first step
  Case input;
  RunOrigin origin;
  std::optional<Checkpoint> checkpoint; ///< until it has been taken up
  std::unique_ptr<OutputFolder> folder;
  std::unique_ptr<Model> model;
  std::unique_ptr<Statics> statics;
  std::vector<FacetWatch> facets; ///< for each joint
  vtk::Encoder encoder;           ///< of the bodies' fields
  RunResults results;
  std::exception_ptr failure; ///< which waits until the report is written
};

// set_up.cc: everything that can refuse the input, so that --validate and a run refuse the same.
void read_input(Run &run);
void discretise(Run &run);
void plan_output(Run &run);

// resume.cc
/// Throws InputError unless all ranks have one case, which is also that of any checkpoint.
void check_identity(Run &run, std::uint64_t mesh_fingerprint);
void take_up_checkpoint(Run &run);

// Each of these adds to the results, and writes its own files.
void take_steps(Run &run);
void gather_results(Run &run);
/// At the end of a stage that asks for them.
void find_stage_modes(Run &run, const Stage &stage);
void vibrate(Run &run);
void analyse_ring_downs(Run &run);
/// It frees the run's own model first, since the others are as large.
void scatter(Run &run);

} // namespace asperity::driver
