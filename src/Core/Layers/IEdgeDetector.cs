using IcePipeline.Imaging;

namespace IcePipeline.Layers;

/// <summary>A loaded model. Use it from one thread only.</summary>
internal interface IEdgeDetector : IDisposable
{
    /// <summary>The log-odds that each pixel of a prepared picture, of any size, lies on a layer.</summary>
    /// <exception cref="OutOfMemoryException">The device has no room for it.</exception>
    Grid Detect(Grid picture);

    /// <summary>The same but for rounding, in less memory: at most so many rows or columns are run at once.</summary>
    Grid Detect(Grid picture, int tileSide) => Detect(picture);
}
