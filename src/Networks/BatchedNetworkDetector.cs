using System.Runtime.InteropServices;
using IcePipeline.Common;
using IcePipeline.Networks.Architectures;
using IcePipeline.Pipeline.Detect;
using TorchSharp;
using static TorchSharp.torch;

namespace IcePipeline.Networks;

/// <summary>
/// Runs an edge network on a GPU, with tiles of like size together. Torch chooses its kernels by the shape of a batch, so each shape
/// of tile has one size of batch, which blank tiles fill up. A picture's map then does not depend on what was run beside it.
/// This has been run on the CPU only; on CUDA it is untested.
/// </summary>
internal sealed class BatchedNetworkDetector(EdgeNetwork network, int batchPixels = 4 << 20) : IEdgeDetector, IBatchDetector
{
    // Coarse, so that frames cropped to different heights still share a shape.
    private const int ShapeStep = 128;

    private readonly NetworkDetector _tileByTile = new(network);

    private bool OnCuda => network.Device.type == DeviceType.CUDA;

    public Raster Detect(Raster picture) => Detect([picture])[0];

    // Smaller tiles are asked for only when memory is short, so they are not batched.
    public Raster Detect(Raster picture, int tileSide) => _tileByTile.Detect(picture, tileSide);

    public Raster[] Detect(IReadOnlyList<Raster> pictures) => Devices.ReportingOutOfMemory(() =>
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        var batches = pictures
            .SelectMany((picture, index) => EdgeTiles.Of(network.Spec, picture, EdgeTiles.UsualSide, ShapeStep).Select(tile => (Picture: index, Tile: tile)))
            .GroupBy(part => part.Tile.Shape)
            .SelectMany(alike => alike.Chunk(TilesInBatch(alike.Key)))
            .ToList();

        // Nothing here waits for the device, so each batch is cut and packed while the one before is computed.
        var results = batches.ConvertAll(batch => Start([.. batch.Select(part => part.Tile.CutFrom(pictures[part.Picture]))]));
        if (OnCuda)
        {
            cuda.synchronize(network.Device);
        }

        var maps = pictures.Select(picture => new Raster(picture.Rows, picture.Columns)).ToArray();
        foreach (var (batch, result) in batches.Zip(results))
        {
            foreach (var (place, (picture, tile)) in batch.Index())
            {
                tile.Paste(MemoryMarshal.Cast<byte, float>(result.bytes)[(place * tile.Rows.Length * tile.Columns.Length)..], maps[picture]);
            }
        }

        return maps;
    });

    public void Dispose() => network.Dispose();

    private int TilesInBatch((int Rows, int Columns) shape) => Math.Max(1, batchPixels / (shape.Rows * shape.Columns));

    /// <summary>Queues a batch's copies and its computation. The tensor returned has the log-odds once the device has caught up.</summary>
    private Tensor Start(Raster[] tiles)
    {
        using var scope = NewDisposeScope();
        var (rows, columns) = (tiles[0].Rows, tiles[0].Columns);
        var (sent, received) = (HostBuffer([tiles.Length, 1, rows, columns]), HostBuffer([tiles.Length, 1, rows, columns]));
        foreach (var (place, tile) in tiles.Index())
        {
            tile.Values.CopyTo(MemoryMarshal.Cast<byte, float>(sent.bytes)[(place * tile.Values.Length)..]);
        }

        var batch = zeros([TilesInBatch((rows, columns)), 1, rows, columns], device: network.Device);
        batch.narrow(0, 0, tiles.Length).copy_(sent, nonBlocking: true);
        received.copy_(network.Fused(batch).narrow(0, 0, tiles.Length), nonBlocking: true);
        return received.MoveToOuterDisposeScope();
    }

    // A copy runs without the CPU waiting only from and to pinned memory. Torch keeps such buffers until their copies end, and reuses them.
    private Tensor HostBuffer(long[] shape) => OnCuda ? empty(shape).pin_memory() : empty(shape);
}
