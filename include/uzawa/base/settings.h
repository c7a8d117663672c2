#pragma once

#include <uzawa/base/parameter.h>

#include <filesystem>
#include <string>
#include <vector>

namespace uzawa {

/// The values of all parameters of a run. Every value is checked when it is set.
class Settings
{
public:
  /// Applies a `.prm` file.
  void read(const std::filesystem::path &file);

  /// Sets `Section/Key`. Messages cite `origin`; a relative path starts from `folder`.
  void set(const std::string &key, const std::string &value, const std::string &origin = "",
           const std::filesystem::path &folder = {});

  template <class T>
  T operator[](const Parameter<T> &parameter) const
  {
    return parameter.parse(text(parameter.key));
  }

  /// The value as it was written, or the default.
  [[nodiscard]] std::string text(const std::string &key) const;

  /// The names of the sections `kind NAME`, in the order of their first setting.
  [[nodiscard]] std::vector<std::string> sections(const std::string &kind) const;

  /// Throws an InputError that cites the place where `key` was set.
  [[noreturn]] void refuse(const std::string &key, const std::string &reason) const;

  /// A parameter file with every key, which gives these settings again.
  [[nodiscard]] std::string to_prm(bool with_descriptions = false) const;

  /// Every key with its value, the defaults included.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> all() const;

private:
  struct Entry
  {
    std::string key, value, origin;
  };
  [[nodiscard]] const Entry *find(const std::string &key) const;

  std::vector<Entry> entries;
};

} // namespace uzawa
