// Private to uriel: not installed.
#pragma once

#include <set>
#include <string>
#include <string_view>

namespace uriel::codegen {

/// The nearest name that both languages read as an ordinary identifier.
std::string identifier_for(std::string_view name);

/// Gives out identifiers that differ from each other, and from those that the language has taken. A
/// copy is an inner scope.
class Identifiers {
public:
    explicit Identifiers(bool (*is_reserved)(const std::string&)) : is_reserved_(is_reserved) {}

    std::string take(std::string_view name, std::string_view prefix = "");
    /// As `take`, but it may be given out again.
    [[nodiscard]] std::string peek(std::string_view name, std::string_view prefix = "") const;
    void reserve(const std::string& identifier) { taken_.insert(identifier); }
    void release(const std::string& identifier) { taken_.erase(identifier); }

private:
    bool (*is_reserved_)(const std::string&);
    std::set<std::string> taken_;
};

/// Keywords, the macros of the standard headers, and what generated code itself names.
bool is_reserved_in_cpp(const std::string& identifier);
bool is_reserved_in_python(const std::string& identifier);
/// A method hides nothing but the types in the hints of its class.
bool is_reserved_for_python_methods(const std::string& identifier);

/// The code points of UTF-8.
std::u32string code_points(std::string_view text);

} // namespace uriel::codegen
