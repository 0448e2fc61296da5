#pragma once

namespace asperity::driver {

// Declared for the readers' signatures, so that the users of their structs need not see the parser.
struct Schema;
class Section;

} // namespace asperity::driver
