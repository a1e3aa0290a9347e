using Islands.Core.Options;

namespace Islands.Core.Tests.Options;

public class SpellingTests
{
    [Theory]
    [InlineData("t", "m tt", "tt")]
    [InlineData("r1", "r rc r12", "r12")]
    public void Of_equally_near_names_the_one_with_more_letters_in_common_is_suggested(
        string written, string names, string meant) => Assert.Equal(meant, Spelling.Close(written, names.Split(' ')));
}
