"""What the name of a weight says that it is, in English or Chinese.

The workbook reads names by the same lists and the same steps, so both use only plain searches for text.
"""

from functools import lru_cache

from manualgen.content.translated import spellings

# Each of these ends a word.
SEPARATORS = "0123456789,.;:/()[]-_+&#*!?'\"“”‘’–—，。、（）：\u00a0"
Words = tuple[str, ...]


def _plain(name: str) -> str:
    """In lower case, with a space at each end of every word, and no word ending in s."""
    spaced = name.lower().translate(dict.fromkeys(map(ord, SEPARATORS), " "))
    return f" {spaced} ".replace("s ", " ")


def _words(english: str, chinese: str) -> Words:
    """An English word matches only as a whole. Chinese has no spaces, so it matches anywhere."""
    return (*map(_plain, english.split()), *chinese.split())


# Grain Code A 2.1: cereals, pulses and seeds.
GRAIN = _words(
    "grain foodgrain cereal wheat durum maize corn barley malt oat rye triticale buckwheat rice paddy sorghum "
    "milo millet pulse bean pea chickpea lentil soy soya soybean soyabean seed oilseed rapeseed canola linseed "
    "flaxseed sunflower",
    "谷 穀 粮 糧 麦 麥 玉米 稻 大米 小米 糙米 高粱 豆 籽",
)
BAGS = _words("bag bagged sack", "袋 包装 包裝")
# With one of these, the bags may only secure the surface.
IN_BULK = _words("bulk loose with secured top topped", "散 压包")
# Other things that only cargo is called.
GOODS = _words(
    "pipe steel coil plate billet slab rebar timber lumber log plywood pulp container teu crate pallet bale "
    "vehicle machinery deck-load deckload deck-cargo hatch-cargo general-cargo project-cargo",
    "钢 鋼 管材 木材 原木 纸浆 集装箱 集裝箱 貨櫃 托盘 车辆 甲板货 甲板貨 杂货 雜貨",
)
TIMBER = _words("timber lumber log wood", "木")
NO_TIMBER = _words(
    "pipe steel coil plate billet slab rebar container teu vehicle machinery",
    "钢 鋼 管材 集装箱 集裝箱 貨櫃 车辆",
)
# What belongs to the ship.
STORES = _words(
    "crew effect store provision spare constant dunnage lashing cover pontoon bulkhead division grab ice icing",
    "船员 船員 备品 備品 备件 備件 物料 伙食 常数 垫舱 绑扎 舱盖 舱口盖 艙蓋 舱壁 抓斗 结冰",
)
# These do too, but not beside a word for cargo, as in "water pipes" and "oil seeds".
PERHAPS_STORES = _words("fuel oil water ballast", "燃油 柴油 滑油 淡水 压载")
# Between a word for cargo and one of STORES, these say that the weight is both, as in "pipes, with lashings".
JOINS = _words("with and incl including plus", "及 含 和 带")
WATER = _words("water seawater ballast", "压载 壓載 海水 淡水")
# With one of these, a word of STORES may only say where the cargo is, as in "pipes on hatch covers".
NOT_STORES = _words("on cargo bulk", "上 货物 貨物 散")


@lru_cache(maxsize=4096)
def _has(spelling: str, words: Words) -> bool:
    plain = _plain(spelling)
    return any(word in plain for word in words)


def says(name: str, words: Words) -> bool:
    """Whether a name has one of the words, in any of its languages."""
    return any(_has(each, words) for each in spellings(name))


def names_stores(name: str) -> bool:
    """Such as "Crew and stores" or "No.1 hatch cover"."""
    if names_cargo(name):
        is_own = says(name, STORES) and not says(name, JOINS)
    else:
        is_own = says(name, STORES) or says(name, PERHAPS_STORES)
    return is_own and not says(name, NOT_STORES)


def names_bulk_grain(name: str) -> bool:
    """Such as "Wheat", but not "Bagged wheat"."""
    return says(name, GRAIN) and (says(name, IN_BULK) or not says(name, BAGS))


def names_other_than_timber(name: str) -> bool:
    """Such as "Containers", but not "Deck cargo" or "Timber slabs"."""
    return says(name, NO_TIMBER) and not says(name, TIMBER)


def names_water(name: str) -> bool:
    """Such as "Ballast in No.3", but not "Water pipes"."""
    return says(name, WATER) and not names_cargo(name)


def names_light_goods(name: str) -> bool:
    """Grain or bags, which take several times the room of steel."""
    return says(name, GRAIN) or says(name, BAGS)


def names_cargo(name: str) -> bool:
    """Such as "Pipes" or "Bags"."""
    return says(name, GOODS) or names_light_goods(name)
