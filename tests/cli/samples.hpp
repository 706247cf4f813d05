#pragma once

#include <string>

// Small developments for tests of the command line, in which only the verdict matters.
namespace uriel::tests {

inline std::string claim(const std::string& name, const std::string& pre, const std::string& post) {
    return "development " + name + "\n  var x, y, z : Z\n  spec x : [" + pre + ", " + post +
           "]\n  step law skipIntro()\nend\n";
}

/// True, and in need of a solver. Each number gives another query.
inline std::string true_claim(const std::string& name, int number = 1) {
    return claim(name, "z > 0 & x > y & y > z + " + std::to_string(number), "x * x > y * z");
}

inline std::string false_claim(const std::string& name) {
    return claim(name, "x > y & y > z", "x > z + 2");
}

/// Fermat's theorem for cubes, which keeps a solver busy.
inline std::string hard_claim(const std::string& name) {
    return claim(name, "x > 0 & y > 0 & z > 0", "x * x * x + y * y * y /= z * z * z");
}

} // namespace uriel::tests
