// Reloads the page when `manualgen view --watch` has written another version of it.
const { version, signal } = document.currentScript.dataset;
// The place is kept even through a version that is too short to reach it, as after a broken save.
const wanted = history.state;
let reached;
function goBack() {
  if (wanted) scrollTo(wanted.x, wanted.y);
  reached = scrollY;
}
goBack();
// The lines move a little when the font arrives.
document.fonts.ready.then(goBack);

window.manualgenViewIs = (latest) => {
  if (latest === version) return;
  history.scrollRestoration = "manual";
  // Without its fragment, or the browser would go back to the last link that was followed.
  const place = wanted && scrollY === reached ? wanted : { x: scrollX, y: scrollY };
  history.replaceState(place, "", location.href.split("#")[0]);
  location.reload();
};

function ask() {
  const script = document.createElement("script");
  script.src = `${signal}?${Date.now()}`;
  script.onload = script.onerror = () => {
    script.remove();
    setTimeout(ask, 400);
  };
  document.head.append(script);
}
setTimeout(ask, 400);
