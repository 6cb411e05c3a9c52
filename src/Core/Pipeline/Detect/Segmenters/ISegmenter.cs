namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>The design of a network that gives each pixel a class. It is written once, for listing weights and for running.</summary>
internal interface ISegmenter
{
    string Name { get; }

    /// <summary>Scores at the picture's size, whose sides must be multiples of 16. In training, those of any further losses follow.</summary>
    T[] Scores<T>(ILayers<T> layers, SegmenterSpec spec, T picture, bool training);
}

/// <summary>Gives a member of <see cref="Architecture"/> its design.</summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class SegmenterAttribute(Type design) : Attribute
{
    public Type Design => design;
}
