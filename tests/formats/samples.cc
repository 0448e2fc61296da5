#include "formats/samples.h"

#include "base/files.h"

#include <fmt/format.h>
#include <zip.h>

namespace asperity::test {
namespace {

using namespace std::string_literals;

template <class Value> std::string one(Value value) { return raw<Value>(std::vector{value}); }

std::string rows(double nanometres) {
  std::string text;
  const auto heights = sample_heights(nanometres);
  for (std::size_t k = 0; k < heights.size(); ++k)
    text += fmt::format("{}{}", heights[k], k % 4 == 3 ? '\n' : '\t');
  return text;
}

std::string sur_file() {
  std::string file(512, '\0');
  const auto put = [&](std::size_t at, const std::string &bytes) {
    file.replace(at, bytes.size(), bytes);
  };
  put(0, "DIGITAL SURF");
  put(14, raw<std::uint16_t>(std::vector{1, 0, 2}));
  put(86, one<std::uint16_t>(1));
  put(98, one<std::uint16_t>(32));
  put(100, raw<std::int32_t>(std::vector{0, 68, 4, 3, 12}));
  put(120, raw<float>(std::vector{0.002, 0.5, 0.5}));
  put(180, "mm              \xB5m              nm");
  put(334, one<std::uint16_t>(5));
  return file + "notes" + raw<std::int32_t>(sample_heights(0.5));
}

std::string gwy_object(const std::string &type, const std::string &body) {
  return type + '\0' + one<std::uint32_t>(body.size()) + body;
}

} // namespace

std::vector<double> sample_heights(double nanometres) {
  std::vector<double> heights;
  for (int iy = 0; iy < 3; ++iy)
    for (int ix = 0; ix < 4; ++ix)
      heights.push_back((10 * ix + iy * iy) / nanometres);
  return heights;
}

std::string zip_archive(const std::map<std::string, std::string> &members) {
  const ScratchFolder folder;
  zip_t *archive = zip_open((folder / "a.zip").c_str(), ZIP_CREATE, nullptr);
  for (const auto &[name, bytes] : members)
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0),
                 0);
  zip_close(archive);
  return read_file(folder / "a.zip");
}

std::string x3p_description(const std::string &height_axis, const std::string &data) {
  return "<p:ISO5436_2 xmlns:p='x'><Record1><FeatureType>SUR</FeatureType><Axes>"
         "<CX><AxisType>I</AxisType><Increment>2e-6</Increment></CX>"
         "<CY><AxisType>I</AxisType><Increment>5e-7</Increment></CY><CZ>" +
         height_axis +
         "</CZ></Axes></Record1><Record3><MatrixDimension><SizeX>4</SizeX><SizeY>3</SizeY>"
         "<SizeZ>1</SizeZ></MatrixDimension>" +
         data + "</Record3></p:ISO5436_2>";
}

std::string npy_file(const std::string &description, const std::string &data) {
  return "\x93NUMPY\1\0"s + one<std::uint16_t>(description.size()) + description + data;
}

std::string gwy_file(const std::vector<std::string> &channel_titles) {
  const std::string metre = gwy_object("GwySIUnit", "unitstr\0sm\0"s);
  const std::string field = gwy_object(
      "GwyDataField", "xres\0i"s + one(4) + "yres\0i"s + one(3) + "xreal\0d"s + one(8e-6) +
                          "yreal\0d"s + one(1.5e-6) + "si_unit_xy\0o"s + metre + "si_unit_z\0o"s +
                          metre + "data\0D"s + one(12) + raw<double>(sample_heights(1e9)));
  std::string body;
  for (std::size_t k = 0; k < channel_titles.size(); ++k)
    body +=
        fmt::format("/{0}/data/title{1}s{2}{1}/{0}/data{1}o{3}", k, '\0', channel_titles[k], field);
  return "GWYP" + gwy_object("GwyContainer", body);
}

std::map<std::string, std::string> sample_files() {
  std::string list = "x (um),y (um),z (nm)\n";
  for (int ix = 0; ix < 4; ++ix)
    for (int iy = 0; iy < 3; ++iy)
      list += fmt::format("{},{},{}\n", 2 * ix, 0.5 * iy, 10 * ix + iy * iy);
  std::string gsf =
      "Gwyddion Simple Field 1.0\nXRes=4\nYRes=3\nXReal=8e-6\nYReal=1.5e-6\nXYUnits=m\nZUnits=m\n";
  gsf.append(4 - gsf.size() % 4, '\0');
  const std::string link = "<DataLink><PointDataLink>bindata/data.bin</PointDataLink></DataLink>";
  return {
      {"x y z list", list},
      {"text matrix", rows(1)},
      {"Gwyddion text",
       "# Channel: a\n# Width: 8 \u00B5m\n# Height: 1500 nm\n# Value units: m\n" + rows(1e9)},
      {"Wyko-style text",
       "h=3 w=4\npixel size=2e-006 m\ndata unit=rad\nheight conversion factor (-> m)=2e-009\n" +
           rows(2)},
      {"ASCII SDF",
       "aISO-1.0\nNumPoints = 4\nNumProfiles  = 3\nXscale = 2E-6\nYscale = 5E-7\nZscale = 1E-9\n"
       "Compression = 0\n*\n" +
           rows(1) + "*\n*\n"},
      {"X3P", zip_archive({{"top/main.xml", x3p_description("<DataType>D</DataType>", link)},
                           {"top/bindata/data.bin", raw<double>(sample_heights(1e9))}})},
      {"Digital Surf SUR", sur_file()},
      {"Gwyddion GSF", gsf + raw<float>(sample_heights(1e9))},
      {"Gwyddion GWY", gwy_file({"Height"})},
      {"NumPy", npy_file("{'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }\n",
                         raw<double>(sample_heights(1)))}};
}

} // namespace asperity::test
