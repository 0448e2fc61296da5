// Gwyddion as a converter, played by scripts.
#include "base/child_process.h"
#include "base/text.h"
#include "formats/reading.h"

#include <thread>

namespace asperity::test {
namespace {

using namespace std::string_literals;

class Converter : public testing::Test {
protected:
  Converter() {
    for (const char *name : {"bin", "temporary"})
      create_directory(folder / name);
    write_file(file, "maker\0\1\2"s);
    write_file(folder / "answer.gwy", gwy_file({"Height"}));
  }
  ~Converter() override { EXPECT_TRUE(is_empty(folder / "temporary")); }

  /// $here is the test's folder, and $out the file that is asked for.
  void play(const std::string &script) const {
    write_file(folder / "bin/gwyddion", "#!/bin/sh\nPATH=/usr/bin:/bin here='" +
                                            (folder / "").string() + "' out=${1#*=}\n" + script +
                                            "\n");
    permissions(folder / "bin/gwyddion", std::filesystem::perms::owner_all);
  }

  ScratchFolder folder;
  std::filesystem::path file = folder / "-x 'a' \"b\" $(touch c).dat";
  Variable path{"PATH", folder / "bin"}, temporary{"TMPDIR", folder / "temporary"};
};

TEST_F(Converter, GetsAPlainNameAndAPrivateHome) {
  const Variable secret("ASPERITY_TEST_SECRET", "1");
  play(
      R"(echo "$# $2 $(head -c 5 "$2") $(cd "$HOME" && ls "$2") [$ASPERITY_TEST_SECRET]" >"$here/seen"
          cp "$here/answer.gwy" "$out")");
  const bem::Scan scan = read_measured(file, {"nm"});
  expect_sample(scan);
  EXPECT_THAT(scan.format, mentions({"Gwyddion"}));
  EXPECT_EQ(read_file(folder / "seen"), "2 scan.dat maker scan.dat []\n");
}

TEST_F(Converter, ThatIsMissingOrFailsIsNamed) {
  EXPECT_REFUSED(bem::read_scan(file), "binary", "Install the package gwyddion");
  play("echo No module can load this file type");
  EXPECT_REFUSED(bem::read_scan(file), "No module", "X3P");
  play("echo 'scan.dat: The header is cut short.'; echo 'Cannot write converted.gwy: "
       "No data.'");
  EXPECT_REFUSED(bem::read_scan(file), "The header is cut short");
  play(R"(cp "$here/answer.gwy" "$out"; kill -SEGV $$)");
  EXPECT_REFUSED(bem::read_scan(file), "Gwyddion cannot read it");
  play(R"(head -c 60 "$here/answer.gwy" >"$out")");
  EXPECT_REFUSED(bem::read_scan(file), "Gwyddion");
}

TEST_F(Converter, ThatHangsIsEndedWithItsChildren) {
  const Variable limit("ASPERITY_GWYDDION_SECONDS", "1");
  play(R"(sleep 600 & echo $! >"$here/child"; wait)");
  EXPECT_REFUSED(bem::read_scan(file), "within 1 s", "ASPERITY_GWYDDION_SECONDS");
  const std::string state = "/proc/" + std::string(trim(read_file(folder / "child"))) + "/stat";
  const auto sleeps = [&] {
    std::string line;
    std::getline(std::ifstream(state), line);
    return line.find("(sleep) S") != std::string::npos;
  };
  for (int look = 0; look < 500 && sleeps(); ++look)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  EXPECT_FALSE(sleeps());
}

TEST(Gwyddion, ReadsWykosTextAndRefusesAPicture) {
  if (find_program("gwyddion").empty())
    GTEST_SKIP() << "gwyddion is absent";
  const bem::Scan scan = read("Wyko ASCII Data File Format 0\t0\t1\nX Size\t3\nY Size\t2\n"
                              "Block Name\tType\tLength\tValue\nWavelength\t7\t4\t500\n"
                              "Pixel_size\t7\t4\t0.002\nAspect\t7\t4\t1\nRAW_DATA\t3\t24\t\n"
                              "1\t2\n3\tBad\n5\t9\n",
                              {"nm"});
  EXPECT_EQ(scan.surface.grid().cells(), 6U);
  EXPECT_CLOSE(scan.surface.grid().dx, 2000, 1e-6);
  EXPECT_EQ(statistics(scan.surface).missing_points, 1U);
  EXPECT_THAT(scan.preparation.at(0), mentions({"Gwyddion", "opdfile"}));
  EXPECT_REFUSED(read("BM\x46\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0\2\0\0\0\2\0\0\0\1\0\x18\0"s +
                      std::string(24, '\0') + "abcdefghijklmnop"),
                 "binary", "X3P");
}

} // namespace
} // namespace asperity::test
