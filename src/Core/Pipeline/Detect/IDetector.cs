using IcePipeline.Common;

namespace IcePipeline.Pipeline.Detect;

/// <summary>A loaded model. Use it from one thread only.</summary>
internal interface IDetector : IDisposable
{
    /// <summary>Maps of a prepared picture's size: an edge network's log-odds alone, or a segmenter's classes and then its confidence in them.</summary>
    /// <param name="tileSide">Smaller than usual, to need less memory.</param>
    /// <exception cref="OutOfMemoryException">The device has no room for it.</exception>
    Raster[] Maps(Raster picture, int? tileSide = null);
}
