using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Outputs;

/// <summary>The sums over one layer's picks in a transect.</summary>
internal readonly record struct LayerTally(long Picks, long Bridged, double Confidence)
{
    /// <summary>By layer number, the surface included.</summary>
    public static SortedDictionary<int, LayerTally> Of(Transect transect)
    {
        var tallies = new SortedDictionary<int, LayerTally>();
        foreach (var piece in transect.Pieces)
        {
            foreach (var (number, layer) in piece.Layers)
            {
                var (picks, bridged, confidence) = tallies.GetValueOrDefault(number);
                for (var trace = Math.Max(piece.FirstTrace, layer.FirstTrace); trace < Math.Min(piece.EndTrace, layer.EndTrace); trace++)
                {
                    var index = trace - layer.FirstTrace;
                    if (float.IsFinite(layer.Bins[index]))
                    {
                        picks++;
                        bridged += layer.Bridged[index] ? 1 : 0;
                        confidence += layer.Confidence[index];
                    }
                }

                if (picks > 0)
                {
                    tallies[number] = new LayerTally(picks, bridged, confidence);
                }
            }
        }

        return tallies;
    }
}
