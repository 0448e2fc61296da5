#pragma once

#include "cases/case.h"

namespace asperity::test {

/// Skips where CalculiX is absent or too old.
class CalculiX : public Case {
protected:
  void SetUp() override {
    const char *named = std::getenv("ASPERITY_CALCULIX");
    program = named != nullptr ? named : "ccx";
    const std::string version = run({program, "-v"}).output;
    if (version.find("Version 2.") == std::string::npos ||
        version.substr(version.find("Version 2."), 12) < "Version 2.23")
      GTEST_SKIP() << "CalculiX 2.23 or later is absent; name it in ASPERITY_CALCULIX";
  }

  std::string program;
};

} // namespace asperity::test
