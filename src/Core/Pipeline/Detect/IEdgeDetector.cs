using IcePipeline.Common;

namespace IcePipeline.Pipeline.Detect;

/// <summary>A model whose one map is of edges.</summary>
internal interface IEdgeDetector : IDetector
{
    /// <summary>The log-odds that each pixel of a prepared picture, of any size, lies on a layer.</summary>
    /// <exception cref="OutOfMemoryException">The device has no room for it.</exception>
    Raster Detect(Raster picture);

    /// <summary>The same but for rounding, in less memory: at most so many rows or columns are run at once.</summary>
    Raster Detect(Raster picture, int tileSide) => Detect(picture);

    Raster[] IDetector.Maps(Raster picture, int? tileSide) => [tileSide is { } side ? Detect(picture, side) : Detect(picture)];
}
