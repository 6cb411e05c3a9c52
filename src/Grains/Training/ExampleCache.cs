using System.Collections;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Training;

namespace IcePipeline.Grains.Training;

/// <summary>A dataset's examples. Those that fit the budget stay in memory, and the others are fetched each time they are drawn.</summary>
internal sealed class ExampleCache : IReadOnlyList<Example>
{
    private const int BytesPerPixel = 2;

    private readonly Lazy<Example>[] held;
    private readonly Func<int, Example> fetch;

    public ExampleCache(Dataset data, LabelledStore labelled, long budgetBytes)
    {
        var examples = data.Examples().ToArray();
        (Count, fetch) = (examples.Length, index => labelled.Example(examples[index].Frame, examples[index].Variant, data.Request));
        held = [.. examples.Select(example => example.Variant.Size(example.Frame.Rows, example.Frame.Columns))
            .TakeWhile(size => (budgetBytes -= (long)BytesPerPixel * size.Rows * size.Columns) >= 0)
            .Select((_, index) => new Lazy<Example>(() => fetch(index)))];
    }

    public int Count { get; }

    /// <summary>How many, from the first on, stay in memory.</summary>
    public int Held => held.Length;

    public Example this[int index] => index < held.Length ? held[index].Value : fetch(index);

    public IEnumerator<Example> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
