#include "base/files.h"
#include "channels.h"
#include "commands.h"
#include "plot/frame.h"

#include <fmt/format.h>

namespace asperity::cli {

std::vector<std::pair<std::string, double>> flow_columns(const bem::Transmissivity &flow,
                                                         bool is_pooled) {
  std::vector<std::pair<std::string, double>> columns = {{"transmissivity_x", flow.x.value},
                                                         {"transmissivity_y", flow.y.value}};
  if (is_pooled)
    columns.insert(columns.end(), {{"transmissivity_x_low", flow.x.interval.low},
                                   {"transmissivity_x_high", flow.x.interval.high},
                                   {"transmissivity_y_low", flow.y.interval.low},
                                   {"transmissivity_y_high", flow.y.interval.high}});
  return columns;
}

std::string describe_sealing(const bem::Transmissivity &flow, double pressure) {
  std::vector<char> axes;
  if (flow.x.value == 0)
    axes.push_back('x');
  if (flow.y.value == 0)
    axes.push_back('y');
  if (axes.empty())
    return "";
  return fmt::format("at the pressure {:.6g}: sealed along {} at this scan's resolution", pressure,
                     fmt::join(axes, " and "));
}

void draw_channels(const std::string &path, const bem::Gap &gap, const std::string &unit) {
  std::vector<std::string> pictures;
  for (const plot::Channels &channels : channels_through(gap))
    pictures.push_back(draw(channels, unit));
  write_file(path, plot::sheet(pictures, pictures.size()));
}

} // namespace asperity::cli
