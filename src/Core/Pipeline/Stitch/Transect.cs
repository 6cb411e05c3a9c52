using System.Globalization;
using System.Text;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Stitch;

/// <summary>A stretch of a segment in which each trace appears once and each layer has one number.</summary>
/// <param name="Number">Its place in the segment, from 1.</param>
/// <param name="Layers">The numbers of the layers below the surface that have a pick here, from the top down.</param>
internal sealed record Transect(string SegmentId, int Number, IReadOnlyList<TransectPiece> Pieces, IReadOnlyList<int> Layers, IReadOnlyList<string> Warnings)
{
    /// <summary>Such as 20120330_04_t01. It is safe as a folder's name and in a link, whatever the segment is called.</summary>
    public string Id => string.Create(CultureInfo.InvariantCulture, $"{SafeName(SegmentId)}_t{Number:00}");

    public bool Located => Pieces.Any(piece => piece.Located);

    public bool Simulated => Pieces.Any(piece => piece.Outline.Recording.Simulated);

    public double StartMetres => Pieces[0].AlongMetres[Pieces[0].FirstTrace];

    public double EndMetres => Pieces[^1].AlongMetres[Pieces[^1].EndTrace - 1];

    /// <summary>From the first trace to the last; null without navigation.</summary>
    public double? LengthKm => Located ? (EndMetres - StartMetres) / 1000 : null;

    public static string SafeName(string name)
    {
        var safe = string.Concat(name.Take(80).Select((letter, index) => char.IsAsciiLetterOrDigit(letter) || (index > 0 && letter is '-') ? letter : '_'));

        // Names that differ only in what was replaced must stay apart.
        return safe == name ? safe : $"{safe}-{Digests.OfBytes(Encoding.UTF8.GetBytes(name))[..8]}";
    }
}
