#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace asperity {

std::string_view trim(std::string_view text);

/// Lower case with single blanks: the form in which keys and choices are compared.
std::string fold(std::string_view text);

/// The trimmed fields between any of the separators, empty ones included.
std::vector<std::string> split(std::string_view text, std::string_view separators);

/// The non-empty fields between any of the separators.
std::vector<std::string> words(std::string_view text, std::string_view separators = " \t");

/// The text with every `from` replaced by `to`.
std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// A finite number that fills the whole text. Fortran exponents (1D3, 1.5-100) are accepted.
std::optional<double> parse_number(std::string_view text);

/// Keeps valid UTF-8 and reads anything else as Latin-1.
std::string to_utf8(std::string_view text);

/// The text in double quotes for a message: shortened, with control characters replaced.
std::string quote(std::string_view text);

/// `Did you mean "x"?` if a choice is close to the word, otherwise a list of the choices.
std::string suggest(std::string_view word, const std::vector<std::string> &choices);

std::string escape_xml(std::string_view text);

/// A CSV field that a spreadsheet shows as text.
std::string escape_csv(std::string_view text);

std::string base64(std::string_view bytes);

} // namespace asperity
