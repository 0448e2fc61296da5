// The manual's code is the examples' own, and its links lead somewhere.
#include "cases/case.h"

#include "base/text.h"

#include <fmt/format.h>

namespace asperity::test {
namespace {

namespace fs = std::filesystem;

std::string squeezed(const std::string &text) {
  return fmt::format("{}", fmt::join(words(text, " \n"), " "));
}

/// Each piece of text between an opening and a closing mark.
std::vector<std::string> between(const std::string &text, const std::string &open,
                                 const std::string &close) {
  std::vector<std::string> found;
  for (std::size_t at = 0; (at = text.find(open, at)) != std::string::npos;) {
    at += open.size();
    found.push_back(text.substr(at, text.find(close, at) - at));
  }
  return found;
}

std::vector<fs::path> files_in(const fs::path &folder) {
  std::vector<fs::path> files;
  for (const auto &entry : fs::recursive_directory_iterator(source_folder / folder))
    if (entry.is_regular_file())
      files.push_back(entry.path());
  return files;
}

TEST(Docs, TutorialsQuoteTheExamples) {
  std::string examples;
  for (const char *folder : {"bem/examples", "plugin/examples"})
    for (const fs::path &file : files_in(folder))
      examples += squeezed(read_file(file));
  for (const char *page : {"docs/embedding.md", "docs/user-laws.md"}) {
    const std::string text = read_file(source_folder / page);
    EXPECT_GE(between(text, "```cpp", "```").size(), 3U);
    for (const char *open : {"```cpp", "```cmake", "```prm"})
      for (const std::string &code : between(text, open, "```"))
        EXPECT_NE(examples.find(squeezed(code)), std::string::npos) << page << ":" << code;
  }
}

TEST(Docs, LinksLeadToFiles) {
  std::vector<fs::path> pages = files_in("docs");
  pages.insert(pages.end(), {source_folder / "README.md", source_folder / "CHANGELOG.md"});
  std::erase_if(pages, [](const fs::path &page) { return page.extension() != ".md"; });
  for (const fs::path &page : pages)
    for (const std::string &link : between(read_file(page), "](", ")"))
      EXPECT_TRUE(link.starts_with("const ") /* a lambda */ ||
                  exists(page.parent_path() / split(link, "#")[0]))
          << page << " links to " << link;
}

} // namespace
} // namespace asperity::test
