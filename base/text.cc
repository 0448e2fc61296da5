#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace asperity {
namespace {

/// Levenshtein's distance, with one row of its table at a time.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0];
    ++row[0];
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

bool continues_a_letter(unsigned char byte) { return (byte & 0xC0) == 0x80; }

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Fortran drops the letter before an exponent of three digits, as in 1.5-100.
void restore_exponent_letter(std::string &number) {
  const std::size_t sign = number.find_last_of("+-");
  if (sign == std::string::npos || sign == 0)
    return;
  const bool three_digits = sign + 4 == number.size() && number[sign + 1] != '0';
  const bool after_fraction = is_digit(number[sign - 1]) && number.find('.') < sign;
  if (three_digits && after_fraction)
    number.insert(sign, "e");
}

} // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks(" \t\r\n\0", 5);
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos)
    return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string fold(std::string_view text) {
  std::string folded = fmt::format("{}", fmt::join(words(trim(text)), " "));
  for (char &letter : folded)
    if (letter >= 'A' && letter <= 'Z')
      letter = char(letter - 'A' + 'a');
  return folded;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> fields;
  for (;;) {
    const std::size_t end = text.find_first_of(separators);
    fields.emplace_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos)
      return fields;
    text.remove_prefix(end + 1);
  }
}

std::vector<std::string> words(std::string_view text, std::string_view separators) {
  std::vector<std::string> fields = split(text, separators);
  std::erase(fields, "");
  return fields;
}

std::string replace_all(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos;
       at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view typographic_minus = "\u2212";
  std::string plain = replace_all(std::string(trim(text)), typographic_minus, "-");
  if (plain.size() > 1 && plain[0] == '+' && plain[1] != '-')
    plain.erase(0, 1);
  std::replace_if(
      plain.begin(), plain.end(), [](char letter) { return letter == 'd' || letter == 'D'; }, 'e');
  restore_exponent_letter(plain);
  double value = 0;
  const char *end = plain.data() + plain.size();
  const auto result = std::from_chars(plain.data(), end, value);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value))
    return std::nullopt;
  return value;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest_quote = 80;
  std::size_t length = std::min(text.size(), longest_quote);
  while (length > 0 && length < text.size() && continues_a_letter(text[length]))
    --length;
  std::string shown = to_utf8(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char byte) { return byte < 0x20; }, ' ');
  return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

std::string suggest(std::string_view word, const std::vector<std::string> &choices) {
  if (choices.empty())
    return "There are none to choose from.";
  const std::string typed = fold(word);
  const auto distance = [&](const std::string &choice) {
    return edit_distance(typed, fold(choice));
  };
  const auto nearest =
      std::min_element(choices.begin(), choices.end(),
                       [&](const auto &a, const auto &b) { return distance(a) < distance(b); });
  if (2 * distance(*nearest) <= typed.size())
    return fmt::format("Did you mean {}?", quote(*nearest));
  return fmt::format("Choose from \"{}\".", fmt::join(choices, "\", \""));
}

std::string escape_xml(std::string_view text) {
  std::string escaped;
  for (const unsigned char letter : to_utf8(text)) {
    if (std::string_view("&<>\"'").find(char(letter)) != std::string_view::npos)
      escaped += fmt::format("&#{};", int(letter));
    else
      escaped += letter < 0x20 && letter != '\n' ? ' ' : char(letter);
  }
  return escaped;
}

std::string escape_csv(std::string_view text) {
  // Apostrophes of its own before the sign get one more, so that a reader can always take one off.
  const std::size_t sign = text.find_first_of("=+-@");
  const bool is_formula = sign != std::string_view::npos && sign == text.find_first_not_of('\'');
  std::string field = is_formula ? "'" : "";
  for (const char letter : text)
    field.append(letter == '"' ? 2 : 1, letter);
  return field.find_first_of(",;\"\n\r") == std::string::npos ? field : '"' + field + '"';
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string coded((bytes.size() + 2) / 3 * 4, '=');
  const auto byte = [&](std::size_t at) { return unsigned(static_cast<unsigned char>(bytes[at])); };
  char *next = coded.data();
  const auto put = [&](unsigned group, std::size_t count) {
    for (std::size_t k = 0; k < count; ++k)
      next[k] = digits[(group >> (18 - 6 * k)) & 63];
    next += count;
  };
  std::size_t at = 0;
  for (; at + 3 <= bytes.size(); at += 3)
    put(byte(at) << 16 | byte(at + 1) << 8 | byte(at + 2), 4);
  if (at + 2 == bytes.size())
    put(byte(at) << 16 | byte(at + 1) << 8, 3);
  if (at + 1 == bytes.size())
    put(byte(at) << 16, 2);
  return coded;
}

} // namespace asperity
