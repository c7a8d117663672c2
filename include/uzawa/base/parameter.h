#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace uzawa {

/// The values that a parameter accepts. `parse` throws an InputError that gives the cause.
template <class T>
struct Kind
{
  std::string accepts;
  std::function<T(const std::string &)> parse;
  bool is_path = false;
};

namespace kinds {
Kind<double> real();
Kind<double> positive();
Kind<double> non_negative();
Kind<unsigned> integer(unsigned least, unsigned most = 2'000'000'000);
Kind<bool> boolean();
/// One of the words, in any letter case; parses to the spelling given here.
Kind<std::string> one_of(const std::vector<std::string> &words);
Kind<std::string> text(const std::string &accepts);
/// A path, which is relative to the file that sets it.
Kind<std::string> path();

bool is_auto(const std::string &text);

/// A value of `kind`, or `auto`, which parses to no value.
template <class T>
Kind<std::optional<T>> or_auto(const Kind<T> &kind)
{
  return {kind.accepts + ", or auto", [kind](const std::string &text) -> std::optional<T> {
            if (is_auto(text))
              return std::nullopt;
            return kind.parse(text);
          }};
}
} // namespace kinds

/// What help, the reference and the checks of input know about a parameter.
struct Declaration
{
  std::string key; ///< `Section/Key`; `Boundary */Key` stands for sections that users name.
  std::string default_value;
  std::string accepts;
  std::string description;
  std::function<void(const std::string &)> check;
  bool is_path = false;
};

void declare(Declaration declaration);

/// A typed key of the parameter file. Defining one at namespace scope declares it.
template <class T>
class Parameter
{
public:
  Parameter(const std::string &key, const std::string &default_value, const Kind<T> &kind,
            const std::string &description)
      : key(key), parse(kind.parse)
  {
    declare({key, default_value, kind.accepts, description, kind.parse, kind.is_path});
  }

  /// This parameter in the section that the user called `name`.
  [[nodiscard]] Parameter in(const std::string &name) const
  {
    Parameter named = *this;
    named.key.replace(key.find('*'), 1, name);
    return named;
  }

  std::string key;
  std::function<T(const std::string &)> parse;
};

} // namespace uzawa
