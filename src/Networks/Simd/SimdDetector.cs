using System.Numerics;
using System.Runtime.Intrinsics;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Networks.Simd;

/// <summary>Runs an edge network on one core, without Torch. Unlike other detectors, it may be used from many threads at once.</summary>
internal sealed class SimdDetector(NetworkSpec spec, IReadOnlyDictionary<string, Weight> weights, bool wide) : IEdgeDetector
{
    private readonly Func<Raster, Raster[]> _sides = wide ? new SimdTrunk<WideLanes, Vector512<float>>(spec, weights).Sides : new SimdTrunk<UsualLanes, Vector<float>>(spec, weights).Sides;
    private readonly SideFusion _fusion = new(spec, weights);

    public SimdDetector(NetworkSpec spec, IReadOnlyDictionary<string, Weight> weights)
        : this(spec, weights, Vector512.IsHardwareAccelerated)
    {
    }

    public Raster Detect(Raster picture) => Detect(picture, EdgeTiles.UsualSide);

    public Raster Detect(Raster picture, int tileSide) => EdgeTiles.Detect(spec, picture, tileSide, Fused);

    public Raster Fused(Raster picture) => _fusion.Fuse(picture, _sides(picture));

    public void Dispose()
    {
        // All that it holds is managed, so a frame in hand may still finish with it.
    }
}
