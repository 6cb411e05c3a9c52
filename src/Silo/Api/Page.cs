namespace IcePipeline.Silo.Api;

/// <summary>A part of a list.</summary>
/// <param name="Total">How many the whole list has.</param>
internal sealed record Page<T>(int Total, int Offset, IReadOnlyList<T> Items);

internal static class Page
{
    public const int MaxItems = 1000;

    public static Page<T> Of<T>(IReadOnlyList<T> all, int offset, int limit) => offset < 0 || limit is < 1 or > MaxItems
        ? throw ProblemException.BadRequest($"'offset' must not be negative, and 'limit' must be from 1 to {MaxItems}.")
        : new Page<T>(all.Count, offset, [.. all.Skip(offset).Take(limit)]);
}
