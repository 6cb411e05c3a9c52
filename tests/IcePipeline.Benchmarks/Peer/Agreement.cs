using System.Numerics.Tensors;
using IcePipeline.Client.Commands;
using IcePipeline.Common;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>Checks that the two sides did the same work. A ratio is not printed if they did not.</summary>
internal static class Agreement
{
    /// <summary>The correlation of two prepared pictures where they overlap. Speckle decorrelates within a row, so they must be flattened alike.</summary>
    public static double OfPictures(Raster ours, Raster peers)
    {
        var (rows, columns) = (Math.Min(ours.Rows, peers.Rows), Math.Min(ours.Columns, peers.Columns));
        float[] Overlap(Raster picture) => [.. Enumerable.Range(0, rows).SelectMany(row => picture.Row(row)[..columns].ToArray())];
        var correlation = TensorPrimitives.CosineSimilarity(Overlap(ours), Overlap(peers));
        Require(correlation > 0.9, $"the prepared pictures correlate only to {correlation:F3}");
        return correlation;
    }

    /// <summary>The root mean square difference of two maps, over the spread of the peer's.</summary>
    public static double OfMaps(Raster ours, Raster peers)
    {
        var difference = TensorPrimitives.Distance(ours.Values, peers.Values) / Math.Sqrt(peers.Values.Length) / TensorPrimitives.StdDev<float>(peers.Values);
        Require(difference < 0.03, $"the edge maps differ by {difference:P1} of their spread");
        return difference;
    }

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new CommandFailedException($"The two sides did not do the work that was to be timed: {otherwise}.");
        }
    }
}
