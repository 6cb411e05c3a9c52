using IcePipeline.Imaging;

namespace IcePipeline.Layers;

/// <summary>A loaded model. Use it from one thread only.</summary>
internal interface IEdgeDetector : IDisposable
{
    /// <summary>The log-odds that each pixel of a prepared picture, of any size, lies on a layer.</summary>
    Grid Detect(Grid picture);
}
