// Who is logged in, and the dialog that asks for a password. The gateway checks every action itself;
// the page checks first only so that nobody fills in a form in vain.

import {dropToken, get, hasToken, keepToken, post} from './api.js';
import {attempt, copyable, field, input, onPress, openDialog} from './dialog.js';
import {byId, element, redraw, setText} from './dom.js';
import {text} from './texts.js';

const ROLES = ['viewer', 'operator', 'engineer'];

let state;
let refreshing;

export const hasRole = role => ROLES.indexOf(state?.role) >= ROLES.indexOf(role);

function refresh() {
  refreshing ??= get('login').then(answer => {
    state = answer;
    showLogin();
  }).finally(() => refreshing = undefined);
  return refreshing;
}

/** Takes the user that the status names, and asks for more if that is news or there is no user yet. */
export function noteUser(user) {
  if (!state || state.user !== user || state.addUser) refresh().catch(() => {});
}

export function showLogin() {
  setText(byId('user'), state?.user ? text('login.user', state.user, text(`role.${state.role}`)) : '');
  setText(byId('log-in'), text(state?.user ? 'logout' : 'login'));
  byId('no-user').hidden = !state?.addUser;
  redraw(byId('no-user'), state?.addUser ?? '', noUserParts);
}

function noUserParts() {
  return state?.addUser ? [element('p', '', text('login.noUser')), copyable(state.addUser)] : [];
}

/** Makes sure of a login with this role, and returns false if the user gives up. */
export async function need(role) {
  await refresh();
  return hasRole(role) || (await logIn(role) && need(role));
}

/** Runs an action that needs a role. If its login has ended meanwhile, it asks for a new one first. */
export async function as(role, action) {
  if (!hasRole(role) && !await need(role)) throw new Error(text('login.needed', text(`role.${role}`)));
  try {
    return await action();
  } catch (failure) {
    // The gateway does nothing for a request that it answers with 401, so it is safe to repeat.
    if (failure.status !== 401 || !await need(role)) throw failure;
    return action();
  }
}

function logIn(role) {
  const dialog = {id: 'login', title: text('login')};
  const reason = role && element('p', state.user ? 'note warn' : '', state.user
    ? text('login.low', text(`role.${role}`), state.user, text(`role.${state.role}`))
    : text('login.needed', text(`role.${role}`)));
  if (state.addUser || !state.takesPassword) {
    const insecure = !state.takesPassword && element('p', 'note warn', text('login.insecure'));
    return openDialog({...dialog, content: [reason, ...noUserParts(), insecure]}).closed;
  }
  const user = input('user', {required: true, autocomplete: 'username'});
  const password = input('password', {required: true, type: 'password', autocomplete: 'current-password'});
  return openDialog({
    ...dialog,
    content: [reason, field(text('login.name'), user), field(text('login.password'), password)],
    submit: text('login'),
    async run() {
      const {token} = await post('login', {user: user.value.trim(), password: password.value}).catch(failure => {
        password.select();
        throw failure;
      });
      if (state.user) await post('logout').catch(() => {});
      keepToken(token);
      // A request that is under way still has the earlier token.
      await refreshing?.catch(() => {});
      await refresh();
    },
  }).closed;
}

async function logOut() {
  if (hasToken()) await post('logout').catch(() => {});
  dropToken();
  // Loading the page anew leaves nothing on it that only the login could see.
  location.reload();
}

const logInAnyone = () => refresh().then(() => logIn());

byId('log-in').onclick = () => attempt(state?.user ? logOut : logInAnyone);
onPress('unlock', logInAnyone);
