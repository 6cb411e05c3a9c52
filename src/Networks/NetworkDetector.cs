using IcePipeline.Common;
using IcePipeline.Networks.Architectures;
using IcePipeline.Pipeline.Detect;
using static TorchSharp.torch;

namespace IcePipeline.Networks;

/// <summary>Runs an edge network with Torch.</summary>
internal sealed class NetworkDetector(EdgeNetwork network, int tileSide = EdgeTiles.UsualSide) : IEdgeDetector
{
    public Raster Detect(Raster picture) => Detect(picture, tileSide);

    public Raster Detect(Raster picture, int tileSide) => Devices.ReportingOutOfMemory(() => EdgeTiles.Detect(network.Spec, picture, tileSide, Fused));

    public void Dispose() => network.Dispose();

    private Raster Fused(Raster tile)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        return new Raster(tile.Rows, tile.Columns, network.Fused(tensor(tile.Values, [1, 1, tile.Rows, tile.Columns]).to(network.Device)).ToFloats());
    }
}
