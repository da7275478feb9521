// The outside headers that tests use. They are precompiled, so nothing of the project belongs here.
#ifndef GOYO_TEST_LIBRARIES_H
#define GOYO_TEST_LIBRARIES_H

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstring>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#endif
