using IcePipeline.Common;

namespace IcePipeline.Pipeline.Detect;

/// <summary>An edge model on a device that is faster with several pictures at once.</summary>
internal interface IBatchDetector
{
    /// <summary>Each picture's log-odds, bit for bit those that it would get alone.</summary>
    /// <exception cref="OutOfMemoryException">The device has no room for them.</exception>
    Raster[] Detect(IReadOnlyList<Raster> pictures);
}
