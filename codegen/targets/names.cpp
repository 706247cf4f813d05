#include "codegen/targets/names.hpp"

#include "frontend/source/encoding.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

namespace uriel::codegen {
namespace {

bool is_listed(std::string_view words, const std::string& word) {
    return words.contains(" " + word + " ");
}

/// Letters that C++ takes as they are, and that Python does not normalise to others.
bool is_steady_letter(char32_t code) {
    const auto within = [&](char32_t first, char32_t last) {
        return first <= code && code <= last;
    };
    return within('a', 'z') || within('A', 'Z') || within('0', '9') ||
           (within(0xC0, 0xFF) && code != 0xD7 && code != 0xF7) || within(0x391, 0x3A1) ||
           within(0x3A3, 0x3A9) || within(0x3B1, 0x3C9) || within(0x410, 0x44F) ||
           within(0x4E00, 0x9FA5);
}

} // namespace

std::u32string code_points(std::string_view text) {
    std::u32string codes;
    for (const char byte : frontend::as_utf8(text)) {
        const auto bits = static_cast<unsigned char>(byte);
        if (frontend::is_continuation(byte)) {
            codes.back() = codes.back() << 6U | (bits & 0x3FU);
        } else {
            codes += bits & (bits < 0x80   ? 0x7FU
                             : bits < 0xE0 ? 0x1FU
                             : bits < 0xF0 ? 0x0FU
                                           : 0x07U);
        }
    }
    return codes;
}

std::string identifier_for(std::string_view name) {
    const std::string text = frontend::as_utf8(name);
    std::string made;
    auto next = text.begin();
    for (const char32_t code : code_points(text)) {
        const auto first =
            std::exchange(next, std::find_if_not(next + 1, text.end(), frontend::is_continuation));
        if (is_steady_letter(code)) {
            made.append(first, next);
            continue;
        }
        // Both languages keep to themselves names that start with `_`, and C++ those with `__`.
        made += made.empty() || made.ends_with('_') ? "" : "_";
        made += code == '\''   ? "prime"
                : code >= 0x80 ? fmt::format("u{:04X}", static_cast<std::uint32_t>(code))
                               : "";
    }
    return made.empty() || (made[0] >= '0' && made[0] <= '9') ? "x" + made : made;
}

std::string Identifiers::peek(std::string_view name, std::string_view prefix) const {
    const std::string stem = std::string(prefix) + identifier_for(name);
    const std::string gap = stem.ends_with('_') ? "" : "_";
    std::string made = is_reserved_(stem) ? stem + gap : stem;
    for (int count = 2; taken_.contains(made) || is_reserved_(made); ++count) {
        made = stem + gap + std::to_string(count);
        // Capitals and digits alone would read as a macro, whatever the count.
        if (is_reserved_(stem) || is_reserved_(made)) {
            made = stem + gap + "v" + std::to_string(count);
        }
    }
    return made;
}

std::string Identifiers::take(std::string_view name, std::string_view prefix) {
    return *taken_.insert(peek(name, prefix)).first;
}

bool is_reserved_in_cpp(const std::string& identifier) {
    constexpr std::string_view words =
        " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t "
        "char16_t"
        " char32_t class compl concept const consteval constexpr constinit const_cast continue"
        " contract_assert co_await co_return co_yield decltype default delete do double "
        "dynamic_cast"
        " else enum explicit export extern false float for friend goto if import inline int long "
        "module"
        " mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected "
        "public"
        " register reinterpret_cast requires return short signed sizeof static static_assert"
        " static_cast struct switch template this thread_local throw true try typedef typeid "
        "typename"
        " typeof union unsigned using virtual void volatile wchar_t while xor xor_eq"
        " alloca assert errno i386 linux offsetof sched_priority setjmp stderr stdin stdout strdupa"
        " strndupa unix va_arg va_copy va_end va_start math_errhandling L_tmpnam L_ctermid "
        "L_cuserid"
        " P_tmpdir std uriel detail programs main constructors_of ";
    const bool is_like_macro =
        identifier.size() > 2 && !identifier.ends_with('_') &&
        identifier.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == std::string::npos;
    const auto starts = [&](std::string_view start) { return identifier.starts_with(start); };
    constexpr std::string_view macro_starts[] = {"mpz_",     "mpq_", "mpf_", "mpn_",  "gmp_",
                                                 "pthread_", "SYS_", "M_",   "htobe", "htole"};
    return is_listed(words, identifier) || is_like_macro ||
           (std::ranges::any_of(macro_starts, starts) && !identifier.ends_with('_') &&
            !identifier.contains("_v"));
}

bool is_reserved_for_python_methods(const std::string& identifier) {
    constexpr std::string_view words =
        " False None True and as assert async await break class continue def del elif else except"
        " finally for from global if import in is lambda nonlocal not or pass raise return try"
        " while with yield bool dict int list set str tuple Counter Fraction _deep ";
    return is_listed(words, identifier);
}

bool is_reserved_in_python(const std::string& identifier) {
    constexpr std::string_view words =
        " abs all any chr enumerate frozenset hash isinstance len map max min "
        "mro next"
        " object ord print range reversed sorted sum type vars zip"
        " AssertionError Exception MemoryError OverflowError ValueError classmethod"
        " Any Callable Generic IntEnum Iterator NamedTuple TypeVar annotations"
        " contextmanager dataclass is_dataclass math re replace sys threading"
        " hashable main self _Arguments _Data _KEYS _Reader _TYPES _case _copy _div _height "
        "_limits"
        " _limits_lock _order _parts _remove_one _require _run _stored _subsets _tokens _without "
        "_write ";
    return is_listed(words, identifier) || is_reserved_for_python_methods(identifier);
}

} // namespace uriel::codegen
