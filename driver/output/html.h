#pragma once

#include "input/case.h"

namespace asperity::driver {

// The parts of the report. Cells and facts are plain text, and are escaped here.

std::string as_table(const std::vector<Fact> &facts);

/// With a row of headings. The first `text_columns` are set left, and the others as numbers.
std::string as_grid(const std::vector<std::string> &headings,
                    const std::vector<std::vector<std::string>> &rows,
                    std::size_t text_columns = 1);

std::string as_note(const std::string &text);

/// SVG pictures under a heading, which is HTML. Nothing if there are none.
std::string as_gallery(const std::string &heading, const std::string &note,
                       const std::vector<std::string> &figures);

/// The start of the page, up to its body.
std::string page_head(const std::string &title);

} // namespace asperity::driver
