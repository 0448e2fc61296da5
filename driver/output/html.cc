#include "output/html.h"

#include "base/text.h"

namespace asperity::driver {
namespace {

constexpr const char *style = R"(
body{font:15px/1.5 system-ui,sans-serif;color:#1c2430;max-width:1200px;margin:0 auto;padding:16px 24px}
h1{margin-bottom:0;overflow-wrap:anywhere}h2{border-bottom:1px solid #ccd;margin-top:1.6em}
h2,h3,.note{break-after:avoid}tr,svg,.grid{break-inside:avoid}
table{border-collapse:collapse;margin:8px 0}
th,td{text-align:left;vertical-align:top;padding:3px 18px 3px 0;border-bottom:1px solid #eef}
th{font-weight:600}.facts th{min-width:16em}.facts td,.facts th{overflow-wrap:anywhere}
.grid th{vertical-align:bottom;border-color:#99a}.grid .number{text-align:right}
td.number{white-space:nowrap}
.figures{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(360px,100%),1fr));gap:8px;
align-items:start}.figures svg{width:100%;height:auto}
.warnings,.failure{padding:8px 16px 8px 32px;border-left:4px solid #e69f00;background:#fff7e6;
overflow-wrap:anywhere}.failure{border-color:#c00;background:#fee;padding-left:16px}
.note{color:#556}pre{background:#f5f6f8;padding:12px;overflow:auto}
@page{margin:14mm}
@media print{body{font-size:9.5pt;padding:0}th,td{padding-right:9px}details,.figures div{display:none}
.figures{display:block;orphans:1;widows:1}.figures svg{width:49%;vertical-align:top}}
)";

} // namespace

std::string as_table(const std::vector<Fact> &facts) {
  if (facts.empty())
    return "";
  std::string html = "<table class=\"facts\">";
  for (const auto &[name, text] : facts)
    html += fmt::format("<tr><th>{}</th><td>{}</td></tr>\n", escape_xml(name), escape_xml(text));
  return html + "</table>\n";
}

std::string as_grid(const std::vector<std::string> &headings,
                    const std::vector<std::vector<std::string>> &rows, std::size_t text_columns) {
  const auto as_row = [&](const std::vector<std::string> &cells, const char *tag) {
    std::string html = "<tr>";
    for (std::size_t k = 0; k < cells.size(); ++k)
      html += fmt::format("<{0}{1}>{2}</{0}>", tag, k < text_columns ? "" : " class=\"number\"",
                          escape_xml(cells[k]));
    return html + "</tr>\n";
  };
  if (rows.empty())
    return "";
  std::string html = "<table class=\"grid\">" + as_row(headings, "th");
  for (const std::vector<std::string> &row : rows)
    html += as_row(row, "td");
  return html + "</table>\n";
}

std::string as_note(const std::string &text) {
  return text.empty() ? "" : "<p class=\"note\">" + escape_xml(text) + "</p>\n";
}

std::string as_gallery(const std::string &heading, const std::string &note,
                       const std::vector<std::string> &figures) {
  if (figures.empty())
    return "";
  return fmt::format("{}{}<div class=\"figures\">{}</div>\n", heading, as_note(note),
                     fmt::join(figures, ""));
}

std::string page_head(const std::string &title) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" "
      "content=\"width=device-width,initial-scale=1\"><title>{}: Asperity report</title>"
      "<style>{}</style></head><body>\n",
      escape_xml(title), style);
}

} // namespace asperity::driver
