#include "input/parameter_file.h"

#include "base/fail.h"
#include "base/line_reader.h"
#include "base/text.h"

namespace asperity::driver {
namespace {

std::string without_comment(std::string_view raw) {
  std::string line = to_utf8(raw);
  for (std::size_t at = 0; (at = line.find("\u00A0")) != std::string::npos;)
    line.replace(at, 2, " ");
  for (std::size_t at = 0; (at = line.find('#', at)) != std::string::npos;)
    if (at > 0 && line[at - 1] == '\\')
      line.erase(at - 1, 1);
    else
      line.erase(at);
  return std::string(trim(line));
}

void read_into(const std::filesystem::path &path, std::vector<std::string> open, int depth,
               std::vector<Statement> &statements) {
  const std::size_t inherited = open.size();
  LineReader reader(path);
  for (std::string_view raw; reader.next(raw);) {
    const std::string place = fmt::format("{}:{}", path.string(), reader.number());
    std::string line = without_comment(raw);
    while (line.ends_with('\\') && reader.next(raw))
      line.replace(line.size() - 1, 1, without_comment(raw));
    if (line.empty())
      continue;
    const std::size_t blank = std::min(line.find_first_of(" \t"), line.size());
    const std::string word = fold(line.substr(0, blank)), rest(trim(line.substr(blank)));
    const std::size_t equals = rest.find('=');
    if (word == "set" && equals != std::string::npos && equals > 0)
      statements.push_back({open, std::string(trim(rest.substr(0, equals))),
                            rest.substr(equals + 1), place, path.parent_path()});
    else if (word == "subsection" && !rest.empty()) {
      open.push_back(rest);
      statements.push_back({open, "", "", place});
    } else if (word == "end" && rest.empty() && open.size() > inherited)
      open.pop_back();
    else if (word == "end" && rest.empty())
      fail("{}: this end closes no subsection. Remove it.", place);
    else if (word == "include" && depth < 10 && std::filesystem::exists(path.parent_path() / rest))
      read_into(path.parent_path() / rest, open, depth + 1, statements);
    else if (word == "include")
      fail("{}: cannot include {}: it does not exist, or includes itself. Name a file relative to "
           "this one.",
           place, quote(rest));
    else
      fail("{}: cannot read {}. Write \"set Name = value\", \"subsection Name\", \"end\" or "
           "\"include file\".",
           place, quote(line));
  }
  if (open.size() > inherited)
    fail("{}:{}: the subsection {} is never closed. Add a line with end.", path.string(),
         reader.number(), quote(open.back()));
}

} // namespace

std::vector<Statement> read_parameter_file(const std::filesystem::path &path) {
  std::vector<Statement> statements;
  read_into(path, {}, 0, statements);
  return statements;
}

Statement parse_override(const std::string &text, const std::filesystem::path &case_folder) {
  const std::size_t equals = text.find('=');
  std::vector<std::string> names = words(text.substr(0, equals), "/");
  if (equals == std::string::npos || names.empty())
    fail("--set is {}. Write it as \"Subsection/Name=value\".", quote(text));
  Statement statement{{names.begin(), names.end() - 1},
                      names.back(),
                      std::string(trim(text.substr(equals + 1))),
                      "--set " + quote(text)};
  std::error_code ignored;
  const bool beside_case = std::filesystem::exists(case_folder / statement.value, ignored) &&
                           !std::filesystem::exists(statement.value, ignored);
  statement.folder = beside_case ? case_folder : "";
  statement.is_override = true;
  return statement;
}

} // namespace asperity::driver
