#include "base/encoding.h"

#include "base/text.h"

#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <unicode/ustring.h>

namespace asperity {
namespace {

/// In per cent. ICU gives any bytes at all 10 for UTF-16.
constexpr int least_confidence = 25;

} // namespace

Utf16Decoder::Utf16Decoder(std::string_view start_of_file) {
  UErrorCode error = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&error));
  ucsdet_setText(detector.getAlias(), start_of_file.data(), int(start_of_file.size()), &error);
  const UCharsetMatch *match = ucsdet_detect(detector.getAlias(), &error);
  if (match == nullptr || ucsdet_getConfidence(match, &error) < least_confidence)
    return;
  const std::string name = ucsdet_getName(match, &error);
  if (name.starts_with("UTF-16"))
    converter.reset(ucnv_open(name.c_str(), &error), ucnv_close);
}

std::string Utf16Decoder::decode(std::string_view block) {
  UErrorCode error = U_ZERO_ERROR;
  std::u16string units(block.size() / 2 + 2, u'\0');
  char16_t *end = units.data();
  const char *next = block.data();
  ucnv_toUnicode(converter.get(), &end, end + units.size(), &next, next + block.size(), nullptr, 0,
                 &error);
  std::string text;
  return icu::UnicodeString(units.data(), int(end - units.data())).toUTF8String(text);
}

/// No detector tells Latin-1 from other sets of one byte by the single letter of "µm", so it is
/// whatever is not UTF-8.
std::string to_utf8(std::string_view text) {
  UErrorCode error = U_ZERO_ERROR;
  u_strFromUTF8(nullptr, 0, nullptr, text.data(), int(text.size()), &error);
  if (error != U_INVALID_CHAR_FOUND)
    return std::string(text);
  std::string converted;
  return icu::UnicodeString(text.data(), int(text.size()), "ISO-8859-1").toUTF8String(converted);
}

} // namespace asperity
