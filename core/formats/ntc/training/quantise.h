#pragma once

#include "core/formats/ntc/training/model.h"

/// From real numbers to those that a file can hold.
namespace tessera::ntc {

/// Makes whole those codes that lie within `reach` of a whole number. A reach of one half takes all.
void settleCodes(std::span<float> codes, float reach);

/// Gives `rounded` the weights that layer `index` will have in the file, still as real numbers.
void roundWeights(const LayerValues& layer, int index, Rounding rounding, LayerValues& rounded);

/// The network as the decoder runs it, with the targets' means and spread folded into the last layer.
Network storedNetwork(const NetworkValues& network, Rounding rounding, const Latents& latents, const Targets& targets);

/// For each latent image, its layers.
std::vector<std::vector<LatentLayer>> storedLatents(const Latents& latents);

} // namespace tessera::ntc
