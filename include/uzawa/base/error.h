#pragma once

#include <stdexcept>

namespace uzawa {

/// The input is wrong, or asks for what cannot work. The message names the cause and the cure.
class InputError : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// A method met a zero pivot or lost definiteness. The solve ends with the status `breakdown`.
class Breakdown : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

} // namespace uzawa
